-- Add to an unsealed job: a piece of a large document, a chunk, the seal, or just a sign of life.
local job = args.job
local state = field(job, 'state') or 'gone'
local inputs, total = key(job, 'inputs'), number(job, 'total')

local function drop_deposit()
  if args.size and call('HEXISTS', inputs, args.first .. ':open') == 0 then
    call('HDEL', inputs, args.first)
  end
end

local closed = not is_live(job) or field(job, 'sealed')
if closed or args.first and total < args.first then
  drop_deposit()
  return news({state = closed and state or 'gone'})
end

if args.piece then
  call('HSET', inputs, args.first .. ':' .. args.piece, payload(1))
elseif args.size and total == args.first then
  if payload(1) then call('HSET', inputs, total, payload(1)) end
  call('HSET', inputs, total .. ':open', args.size)
  call('ZADD', key(job, 'chunks'), total, total)
  call('HINCRBY', key(job), 'total', args.size)
  make_ready(job, new_unit(job, {first = total, start = total, stop = total + args.size}))
else
  drop_deposit() -- of a call that is repeated after a lost reply
end

if args.seal then
  call('HSET', key(job), 'sealed', 1)
  never_expire(job)
  end_if_answered(job)
else
  expire_in(job, args.grace)
end
return news({state = state})
