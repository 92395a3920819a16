package recording

// An extent is the lowest and highest sample of a stretch of signal.
type extent struct{ low, high int16 }

func (a extent) with(b extent) extent { return extent{min(a.low, b.low), max(a.high, b.high)} }

// maxColumns is enough to leave at least a column for each pixel after halving.
const maxColumns = 2400

// An envelope outlines a signal of any length in bounded memory: when it is
// full, its columns become twice as wide.
type envelope struct {
	columns []extent
	halved  int // a column holds 1<<halved of the extents added
	added   int64
}

func (e *envelope) add(next extent) {
	if e.added>>e.halved == maxColumns {
		for i := range maxColumns / 2 {
			e.columns[i] = e.columns[2*i].with(e.columns[2*i+1])
		}
		e.columns, e.halved = e.columns[:maxColumns/2], e.halved+1
	}
	if i := int(e.added >> e.halved); i < len(e.columns) {
		e.columns[i] = e.columns[i].with(next)
	} else {
		e.columns = append(e.columns, next)
	}
	e.added++
}
