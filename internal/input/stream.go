package input

import (
	"cmp"
	"context"
	"io"
	"io/fs"
)

// Stream is content that is yet to be read, with the name and the options to read it by.
type Stream struct {
	io.Reader
	Name    string
	Options Options
}

// From is [Load] for a format whose references are looked up in assets, which may be nil.
func From(r io.Reader, name string, assets fs.FS) (*File, error) {
	return Load(r, NameOf(r, name), Options{FS: assets})
}

// NameOf returns r's own name if it has one, and else the given name.
func NameOf(r io.Reader, name string) string {
	if named, ok := r.(interface{ Name() string }); ok {
		return named.Name()
	}
	return name
}

// Load returns r itself if it is a *File. Otherwise it reads r as a file whose references start from
// the root of options.FS, or are never found if that is nil. What a *Stream sets takes the place of the
// name and the options, except that options.Context stays: get that from [JoinContext].
func Load(r io.Reader, name string, options Options) (*File, error) {
	if f, ok := r.(*File); ok {
		return f, nil
	}
	if stream, ok := r.(*Stream); ok {
		name = cmp.Or(stream.Name, name)
		options.Context = cmp.Or(options.Context, stream.Options.Context)
		options.Limits = stream.Options.Limits
		if stream.Options.Warn != nil {
			options.Warn = stream.Options.Warn
		}
		if stream.Options.FS != nil {
			options.FS = stream.Options.FS
			return Read(name, r, options)
		}
	}
	if options.FS == nil {
		options.FS = noFiles{}
	}
	f, err := Read(name, r, options)
	if err == nil {
		f.dir = "."
	}
	return f, err
}

// JoinContext returns a context that ends with ctx, or with that of r if it is a *Stream. Call release
// when the reading is over.
func JoinContext(ctx context.Context, r io.Reader) (joined context.Context, release func()) {
	stream, ok := r.(*Stream)
	if !ok || stream.Options.Context.Done() == ctx.Done() {
		return ctx, func() {}
	}
	other := stream.Options.Context
	joined, cancel := context.WithCancel(ctx)
	if other.Err() != nil {
		cancel()
	}
	stop := context.AfterFunc(other, cancel)
	return joined, func() {
		stop()
		cancel()
	}
}
