// Package output writes files that appear whole or not at all.
package output

import (
	"bufio"
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/hewn3d/hewn/internal/input"
)

// Write creates or replaces the named file with what write produces. The writer is buffered, and fails
// once ctx has ended. After a failure, an earlier file of that name is as it was.
func Write(ctx context.Context, name string, write func(io.Writer) error) error {
	var set Set
	defer set.Discard()
	if err := set.Add(ctx, name, write); err != nil {
		return err
	}
	return set.Commit()
}

// Set is several files that belong together: none appears until all are written. The zero value is
// an empty set. Defer Discard.
type Set struct{ drafts []draft }

// draft is a finished temporary file, and the path that it is to have.
type draft struct{ temporary, final string }

// Add writes a file of the set, as [Write] does, but leaves it hidden until Commit. A device or a pipe
// cannot be replaced, and is written to at once.
func (s *Set) Add(ctx context.Context, name string, write func(io.Writer) error) error {
	file, err := s.create(name)
	if err != nil {
		return failed(name, err)
	}
	err = Stream(ctx, file, name, write)
	return cmp.Or(err, failed(name, file.Close()))
}

// Stream gives write a buffered writer to w, which fails once ctx has ended. The name is for messages.
func Stream(ctx context.Context, w io.Writer, name string, write func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(cancellable{ctx, w}, 256<<10)
	if err := write(buffer); err != nil {
		return failed(name, err)
	}
	return failed(name, cmp.Or(buffer.Flush(), ctx.Err()))
}

func (s *Set) create(name string) (*os.File, error) {
	old, err := os.Stat(name)
	exists := err == nil
	if exists && !old.Mode().IsRegular() {
		return os.OpenFile(name, os.O_WRONLY, 0)
	}
	if target, err := filepath.EvalSymlinks(name); err == nil {
		name = target
	}
	temporary := filepath.Join(filepath.Dir(name), ".hewn-"+rand.Text()[:12]+".tmp")
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, err
	}
	s.drafts = append(s.drafts, draft{temporary, name})
	if exists {
		_ = file.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	return file, nil
}

// Commit puts the files in place, in the order in which they were added. Call it only if every Add
// succeeded.
func (s *Set) Commit() error {
	for ; len(s.drafts) > 0; s.drafts = s.drafts[1:] {
		if err := os.Rename(s.drafts[0].temporary, s.drafts[0].final); err != nil {
			return failed(s.drafts[0].final, err)
		}
	}
	return nil
}

// Discard removes the files that have not been committed.
func (s *Set) Discard() {
	for _, d := range s.drafts {
		_ = os.Remove(d.temporary) // nothing more can be done about it
	}
	s.drafts = nil
}

// Check reports, before long work, that the named file's directory is missing or that it is one itself.
func Check(name string) error {
	if info, err := os.Stat(name); err == nil && info.IsDir() {
		return failed(name, errors.New("it is a directory"))
	}
	_, err := os.Stat(filepath.Dir(name))
	return failed(name, err)
}

// failed words an error without the temporary file's name.
func failed(name string, err error) error {
	if err == nil {
		return nil
	}
	if _, placed := errors.AsType[*input.Error](err); placed {
		return err
	}
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	} else if inner, ok := errors.AsType[*os.LinkError](err); ok {
		err = inner.Err
	}
	return &input.Error{File: name, Err: fmt.Errorf("cannot be written: %w", err)}
}

type cancellable struct {
	ctx  context.Context
	file io.Writer
}

func (c cancellable) Write(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.file.Write(p)
}
