package session

import (
	"io"
	"math"
	"sync"
)

// recording is a stream that can be read any number of times.
type recording struct {
	mutex  sync.Mutex
	source io.Reader
	data   []byte
	// err is what ended the source. A terminal would wait for more after its end.
	err error
}

// replay returns a reader from the start of the stream, or nil if there is none.
func (r *recording) replay() io.Reader {
	if r.source == nil {
		return nil
	}
	return io.NewSectionReader(r, 0, math.MaxInt64)
}

// ReadAt is that of [io.ReaderAt]. It takes from the source only as it is asked.
func (r *recording) ReadAt(p []byte, offset int64) (int, error) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	for r.err == nil && int64(len(r.data)) < offset+int64(len(p)) {
		var n int
		n, r.err = r.source.Read(p)
		r.data = append(r.data, p[:n]...)
	}
	n := copy(p, r.data[min(offset, int64(len(r.data))):])
	if n < len(p) {
		return n, r.err
	}
	return n, nil
}
