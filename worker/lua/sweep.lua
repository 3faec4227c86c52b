-- Take back lapsed leases, and send any messages that are missing.
sweep()
return news({})
