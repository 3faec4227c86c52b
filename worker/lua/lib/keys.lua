-- The start of every script. ARGV is the key prefix, the arguments as JSON, then any payloads.
-- A large chunk or run of answers is deposited instead: see `Store.deposit`.
--
-- After the prefix, for the fleet:
--   queue              list  Celery's messages, each of which wakes one idle process
--   jobs               zset  job -> when it expires
--   active             zset  jobs with ready units: highest priority, then longest unserved, first
--   turn               int   counts claims, to order `active`
--   leases             zset  job:unit -> when its lease lapses
--   swept              int   when lapsed leases were last looked for
--   held:OWNER         set   the job:unit of each unit that a process holds
--   focus:OWNER        text  which of them is at work, if there are several
--   serving            zset  busy process -> the priority of its work
--   idle               zset  process -> when its word that it is idle lapses
--   workers            hash  worker -> JSON: host, pids, seen, until
-- and for each job:
--   job:ID             hash  version, spec, state, priority, total, finished, a count a status, ...
--   job:ID:inputs      hash  FIRST -> a chunk; FIRST:open -> its unanswered problems;
--                            FIRST:N -> a piece of its large document
--   job:ID:chunks      zset  FIRST of each chunk that is still stored
--   job:ID:units       hash  UNIT -> JSON; UNIT:branch -> its branch
--   job:ID:ready       zset  units that nobody holds: chunks, then branches, each in input order
--   job:ID:problems    hash  INDEX -> JSON: an unanswered problem that has units of its own
--   job:ID:branched    zset  those of them that were split
--   job:ID:pieces      hash  INDEX:part:N -> what one attempt at a branch found;
--                            INDEX:piece:N -> solutions, or lines of a proof
--   job:ID:results     hash  START:LENGTH -> consecutive answers, or JSON: how a problem's parts end
--   job:ID:order       zset  START:LENGTH -> START

local prefix, args = ARGV[1], cjson.decode(ARGV[2])
local call = redis.call
local clock = call('TIME')
local now = clock[1] * 1000 + math.floor(clock[2] / 1000)

local JOBS, ACTIVE, LEASES = prefix .. 'jobs', prefix .. 'active', prefix .. 'leases'
local IDLE, SERVING, WORKERS = prefix .. 'idle', prefix .. 'serving', prefix .. 'workers'
local SCRATCH_KEYS = {'units', 'ready', 'problems', 'branched'}
local INPUT_KEYS = {'inputs', 'chunks'}
local RESULT_KEYS = {'pieces', 'results', 'order'}

local function payload(number) return ARGV[2 + number] end

local function key(job, name) return prefix .. 'job:' .. job .. (name and ':' .. name or '') end

local function held(owner) return prefix .. 'held:' .. owner end

local function field(job, name) return call('HGET', key(job), name) end

local function number(job, name) return tonumber(field(job, name) or '') end

local function load(hash, name)
  local text = call('HGET', hash, name)
  return text and cjson.decode(text) or nil
end

local function store(hash, name, value) call('HSET', hash, name, cjson.encode(value)) end
