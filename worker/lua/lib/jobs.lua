-- A job's life: its answers, its end and its expiry.

local function is_live(job)
  local state = field(job, 'state')
  return state == 'queued' or state == 'running'
end

-- Redis forgets a key's expiry along with the key, so it is set again after any change to the job.
local function apply_expiry(job)
  local expires = field(job, 'expires')
  if not expires then return end
  for _, names in ipairs({SCRATCH_KEYS, INPUT_KEYS, RESULT_KEYS}) do
    for _, name in ipairs(names) do call('PEXPIREAT', key(job, name), expires) end
  end
  call('PEXPIREAT', key(job), expires)
end

local function expire_in(job, milliseconds)
  call('HSET', key(job), 'expires', now + milliseconds)
  call('ZADD', JOBS, now + milliseconds, job)
  apply_expiry(job)
end

local function never_expire(job)
  call('HDEL', key(job), 'expires')
  call('ZADD', JOBS, '+inf', job)
  call('PERSIST', key(job))
  for _, names in ipairs({SCRATCH_KEYS, INPUT_KEYS, RESULT_KEYS}) do
    for _, name in ipairs(names) do call('PERSIST', key(job, name)) end
  end
end

local function unlink(job, names)
  for _, name in ipairs(names) do call('UNLINK', key(job, name)) end
end

local function drop_pieces(job, index, problem)
  for n = 0, problem.pieces - 1 do call('HDEL', key(job, 'pieces'), index .. ':piece:' .. n) end
end

-- Whoever holds one of its units finds it gone at the next check-in, and stops.
local function end_job(job, state)
  call('HSET', key(job), 'state', state, 'ended', now)
  call('ZREM', ACTIVE, job)
  unlink(job, SCRATCH_KEYS)
  expire_in(job, number(job, 'keep'))
end

local function end_if_answered(job)
  if field(job, 'sealed') and number(job, 'finished') == number(job, 'total') then
    end_job(job, 'done')
  end
end

local function name_of(run) return run.start .. ':' .. run.length end

-- `run` is {start, length, tally}: consecutive problems of the chunk that begins at `first`.
-- There is no `result` if the caller has deposited it.
local function answer(job, first, run, result)
  local name = name_of(run)
  if result then call('HSET', key(job, 'results'), name, result) end
  call('ZADD', key(job, 'order'), run.start, name)
  call('HINCRBY', key(job), 'finished', run.length)
  for status, count in pairs(run.tally) do call('HINCRBY', key(job), status, count) end

  local inputs = key(job, 'inputs')
  if call('HINCRBY', inputs, first .. ':open', -run.length) > 0 then return end
  call('HDEL', inputs, first, first .. ':open')
  call('ZREM', key(job, 'chunks'), first)
  local piece = 0
  while call('HDEL', inputs, first .. ':' .. piece) == 1 do piece = piece + 1 end
end
