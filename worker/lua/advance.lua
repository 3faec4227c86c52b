-- Commit progress through a chunk: a `run` of answers (the payload), then a `slow` problem, which
-- becomes a unit of its own. `given` ranges become new chunks, and the holder keeps [start, stop).
local job, run, slow = args.job, args.run, args.slow

local function refuse(reply)
  if run and not call('ZSCORE', key(job, 'order'), name_of(run)) then
    call('HDEL', key(job, 'results'), name_of(run))
  end
  return reply
end

local unit, _, repeated = own_unit()
if not unit then return refuse(news({stale = true})) end
if repeated then return refuse(news({})) end

local accounted = (run and run.length or 0) + (slow and 1 or 0) + args.stop - args.start
for _, range in ipairs(args.given) do accounted = accounted + range[2] - range[1] end
if accounted ~= unit.stop - unit.start then
  return refuse(redis.error_reply('a commit must account for each problem of its chunk once'))
end

if run then answer(job, unit.first, run, payload(1)) end
for _, range in ipairs(args.given) do
  make_ready(job, new_unit(job, {first = unit.first, start = range[1], stop = range[2]}))
end

local reply = {}
if slow then
  local root = new_unit(job, {first = unit.first, start = slow, stop = slow + 1, team = 1})
  root.roomy = unit.roomy
  store(key(job, 'problems'), slow, {
    open = {1, 0}, closed = 0, found = '0', used = 0, accounted = 0,
    tasks = args.keep and 1 or 0, parts = 0, pieces = 0, bytes = 0})
  if args.keep then
    hold(job, root)
    reply.kept = root
  else
    make_ready(job, root)
  end
end

if args.start == args.stop then
  remove(job, unit)
else
  unit.start, unit.stop, unit.step = args.start, args.stop, unit.step + 1
  save(job, unit)
end
end_if_answered(job)
apply_expiry(job)
return news(reply)
