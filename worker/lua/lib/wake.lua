-- Celery's one message, which sets an idle process to work. It is sent from here so that it cannot
-- go missing between a change and its announcement, and so that a client need not import Celery.

local QUEUE, TASK = prefix .. 'queue', 'arcfleet.work' -- as in worker/broker.py
local NO_ARGUMENTS = 'k5CAgA==' -- [[], {}, {}] in msgpack, then base64

-- Version 2 of Celery's task protocol, in the envelope of its Redis transport.
local function message(id)
  return cjson.encode({
    body = NO_ARGUMENTS,
    ['content-type'] = 'application/x-msgpack',
    ['content-encoding'] = 'binary',
    headers = {lang = 'py', task = TASK, id = id},
    properties = {
      body_encoding = 'base64',
      correlation_id = id,
      delivery_tag = id,
      delivery_info = {exchange = '', routing_key = 'queue'}}})
end

-- Fills the queue up to `processes` messages. They name no unit, so one that was lost is simply
-- missed here and sent again.
local function wake(processes)
  for n = call('LLEN', QUEUE) + 1, processes do
    call('LPUSH', QUEUE, message(clock[1] .. '-' .. clock[2] .. '-' .. n))
  end
end
