package gnss

import "io"

// readLines calls each for every line of at most limit bytes, until reading
// fails. It wipes what it has read, lest its buffers hold a trail of positions.
func readLines(r io.Reader, limit int, each func(line []byte)) error {
	chunk, line := make([]byte, 1024), make([]byte, 0, limit+1)
	finish := func() {
		if len(line) > 0 && len(line) <= limit {
			each(line)
		}
		clear(line)
		line = line[:0]
	}
	for {
		n, err := r.Read(chunk)
		for _, b := range chunk[:n] {
			switch {
			case b == '\r' || b == '\n':
				finish()
			case b == 0: // a break on the line
			case b == '$' && len(line) > limit/2 && line[0] != '{':
				// A sentence may follow a long binary message with no line end between.
				finish()
				line = append(line, b)
			case len(line) <= limit:
				line = append(line, b)
			}
		}
		clear(chunk[:n])
		if err != nil {
			finish()
			return err
		}
	}
}
