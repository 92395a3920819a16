package wav

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"slices"
)

// dataReader reads the samples' bytes, trusting the header's length only as
// far as the file bears it out.
type dataReader struct {
	in *bufio.Reader
	// left is negative once the samples are known to run to the end of the file.
	left       int64
	last       bool
	unfinished bool
	truncated  bool
}

// trailers are what tag editors append without updating the header.
var trailers = []string{"ID3", "id3 ", "TAG", "LIST", "APET"}

func (d *dataReader) Read(p []byte) (int, error) {
	if d.left == 0 {
		if !d.last || !d.samplesFollow() {
			return 0, io.EOF
		}
		// The recorder stopped between two updates of its header.
		d.left, d.unfinished = -1, true
	}
	if d.left < 0 {
		return d.in.Read(p)
	}
	n, err := d.in.Read(p[:min(int64(len(p)), d.left)])
	d.left -= int64(n)
	d.truncated = d.left > 0 && errors.Is(err, io.EOF)
	return n, err
}

func (d *dataReader) samplesFollow() bool {
	next, err := d.in.Peek(chunkHeaderBytes)
	next = bytes.TrimPrefix(next, []byte{0}) // the pad after an odd length
	return err == nil && !slices.ContainsFunc(trailers, func(id string) bool { return bytes.HasPrefix(next, []byte(id)) })
}
