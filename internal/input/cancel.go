package input

import (
	"bytes"
	"context"
	"errors"
	"io"
)

// Err returns the error of the context that f is read under.
func (f *File) Err() error { return f.job.ctx.Err() }

// IsFatal tells whether err must end the reading even if it concerns a file that the model could do without.
func IsFatal(err error) bool {
	return errors.Is(err, ErrLimit) || errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
}

// PollInterval is how many records a tight loop reads between two calls of [File.Err].
const PollInterval = 1024

// Poller counts records for a loop that has no count of its own. The zero value is ready.
type Poller struct{ records uint }

// Err is f.Err once in a [PollInterval], and otherwise nil.
func (p *Poller) Err(f *File) error {
	p.records++
	if p.records%PollInterval != 0 {
		return nil
	}
	return f.job.ctx.Err()
}

// Reader returns a reader of data, for a library's decoder, that fails once the context of f has ended.
func (f *File) Reader(data []byte) io.Reader { return cancellable{f.job.ctx, bytes.NewReader(data)} }

type cancellable struct {
	ctx    context.Context
	source io.Reader
}

func (c cancellable) Read(p []byte) (int, error) {
	const mostAtOnce = 4 << 20
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.source.Read(p[:min(len(p), mostAtOnce)])
}
