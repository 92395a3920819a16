package msd

import (
	"math"
	"time"
)

// Timestamp is the time of the incident, in seconds since 1970 UTC. Zero
// means that it is not known.
type Timestamp uint32

// TimestampOf returns zero for the zero time and for any outside 1970 to 2106.
func TimestampOf(t time.Time) Timestamp {
	if seconds := t.Unix(); 0 < seconds && seconds <= math.MaxUint32 {
		return Timestamp(seconds)
	}
	return 0
}

// Time returns the time in UTC, or the zero time if it is not known.
func (t Timestamp) Time() time.Time {
	if t == 0 {
		return time.Time{}
	}
	return time.Unix(int64(t), 0).UTC()
}
