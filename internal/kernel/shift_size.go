package kernel

// Bytes returns the size of the register's ring, which may be many times its longest lag.
func (r *Register) Bytes() int64 { return 4 * int64(len(r.ring)) }
