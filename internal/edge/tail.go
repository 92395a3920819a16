package edge

const tailBytes = 300

// Tail keeps the end of what is written to it, such as a child's last words.
type Tail []byte

func (t *Tail) Write(p []byte) (int, error) {
	*t = append(*t, p...)
	*t = (*t)[max(0, len(*t)-tailBytes):]
	return len(p), nil
}
