-- Who should be doing what: waking idle processes, and fitting work in beside long searches.

local JOBS_CONSIDERED = 16
local MOST_HELD, MOST_HELD_WITH_BRANCH = 12, 8
local IDLE_FOR, SILENCE, MOMENT = 3000, 3000, 2000

local function count_idle() return call('ZCOUNT', IDLE, now, '+inf') end

local function first_ready(job)
  local ready = key(job, 'ready')
  while true do
    local id = call('ZRANGE', ready, 0, 0)[1]
    if not id then
      call('ZREM', ACTIVE, job)
      return nil
    end
    local unit = load(key(job, 'units'), id)
    if unit and (not unit.team or call('HEXISTS', key(job, 'problems'), unit.start) == 1) then
      return unit
    end
    -- A branch of a problem that has been decided since.
    call('ZREM', ready, id)
    if unit then remove(job, unit) end
  end
end

local function leading_jobs() return call('ZRANGE', ACTIVE, 0, JOBS_CONSIDERED - 1) end

local function count_ready()
  local ready = 0
  for _, job in ipairs(leading_jobs()) do
    if first_ready(job) then ready = ready + call('ZCARD', key(job, 'ready')) end
  end
  return ready
end

-- What a busy process should take on as well, so that nothing waits long behind its work.
-- `args.busy` has its top priority, its number of units, and for each job whether it has room
-- for a chunk. A roomy unit turns the others out, so one never joins another.
local function find_guest()
  local busy = args.busy
  if not busy or busy.closed or busy.units >= MOST_HELD then return nil end
  for _, job in ipairs(leading_jobs()) do
    local unit = first_ready(job)
    if unit and not (unit.roomy and busy.roomy) and number(job, 'priority') >= busy.priority then
      local room = busy.jobs[job]
      if unit.team then
        if room == nil and busy.units < MOST_HELD_WITH_BRANCH then return job, unit end
      elseif room ~= false then
        return job, unit
      end
    end
  end
end

local function count_outranked()
  local priority = args.busy and args.busy.priority
  if not priority then return 0 end
  call('ZADD', SERVING, 'XX', priority, args.owner)
  local next_job = call('ZRANGE', ACTIVE, 0, 0)[1]
  if next_job and (number(next_job, 'priority') or priority) >= priority then return 0 end
  return call('ZCOUNT', SERVING, '-inf', '(' .. priority)
end

-- The reply to whoever checks in. Idle processes are woken for any work that is ready.
local function news(reply)
  local idle = count_idle()
  if idle > 0 then wake(math.min(idle, count_ready())) end
  reply.hungry = call('EXISTS', ACTIVE) == 0 and idle or 0
  reply.outranked = count_outranked()
  reply.guest = idle == 0 and find_guest() ~= nil
  return cjson.encode(reply)
end

local function sweep()
  -- After a silence it may be Redis that was away. Holders get a moment to return, and so to keep
  -- searches that may have run for hours.
  if now - tonumber(call('GETSET', prefix .. 'swept', now) or now) > SILENCE then
    for _, lease in ipairs(call('ZRANGEBYSCORE', LEASES, '-inf', now + MOMENT)) do
      call('ZADD', LEASES, now + MOMENT, lease)
    end
  end
  for _, lease in ipairs(call('ZRANGEBYSCORE', LEASES, '-inf', now, 'LIMIT', 0, 256)) do
    take_back(lease, nil, LAPSE)
  end
  call('ZREMRANGEBYSCORE', IDLE, '-inf', now - 1)
  call('ZREMRANGEBYSCORE', JOBS, '-inf', now - 1)
end

local function live_workers()
  local workers, entries = {}, call('HGETALL', WORKERS)
  for i = 1, #entries, 2 do
    local worker = cjson.decode(entries[i + 1])
    if worker['until'] >= now then
      workers[#workers + 1] = worker
    else
      call('HDEL', WORKERS, entries[i])
    end
  end
  return workers
end
