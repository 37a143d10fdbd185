// Package input is the one way in for every reader. It loads a file within limits, undoes gzip, decodes
// text, finds the files that a file refers to without leaving a root, records what was read, and words
// errors and warnings.
//
// A [File] and a [Stream] are also readers. A format's public function takes a plain reader and calls
// [From], which knows both, so names, limits, confinement and a context travel through public functions
// without showing in their signatures.
//
// The public Limits and Error are aliases of types here, so this package's path is part of the released API.
package input

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"
	"sync"
)

// StdinName is what messages call the standard input.
const StdinName = "standard input"

// Options says where files come from. The zero value reads the operating system's files.
type Options struct {
	// Context, if not nil, stops the reading when it ends.
	Context context.Context
	// FS, if not nil, is the only source of files.
	FS fs.FS
	// Root, if not empty and FS is nil, is a directory that no file may lie outside.
	Root string
	// Stdin, if not nil, is read for the name "-".
	Stdin io.Reader
	// Limits bounds the work. Zero fields take their defaults.
	Limits Limits
	// Warn, if not nil, receives each distinct warning once, an *Error. Calls do not overlap.
	Warn func(error)
	// Snapshot, if not nil, records all that is read or, if it is sealed, is the only source of it.
	Snapshot *Snapshot
}

// File is a file held in memory. Apart from Read, its methods are safe for concurrent use.
type File struct {
	// Name is the file's path, for messages.
	Name string
	// Data is the content, with gzip undone. Do not change it.
	Data []byte

	job    *job
	parent *File  // the file that referred to this one
	path   string // the path in the job's store; empty for a stream
	dir    string // where references start
	offset int    // how far Read has come

	decode, peek sync.Once
	text, head   []byte
}

// job is what a file shares with all that it refers to.
type job struct {
	ctx      context.Context
	store    store
	snapshot *Snapshot
	limits   Limits
	warn     func(error)

	mutex  sync.Mutex
	loaded map[string][]byte // by path
	missed map[string]bool
	bytes  int64
	opens  int

	warnMutex sync.Mutex
	warned    map[string]bool
}

func newJob(options Options) *job {
	return &job{
		ctx:   cmp.Or(options.Context, context.Background()),
		store: newStore(options), snapshot: options.Snapshot, limits: options.Limits.WithDefaults(), warn: options.Warn,
		loaded: map[string][]byte{}, missed: map[string]bool{}, warned: map[string]bool{},
	}
}

// Open reads the named file, or options.Stdin for "-". Its error is an *Error, or the context's.
func Open(name string, options Options) (*File, error) {
	if name == "-" && options.Stdin != nil {
		return Read(StdinName, options.Stdin, options)
	}
	j := newJob(options)
	found, err := j.snapshot.askPath("first "+name, func() (string, error) { return j.store.first(name) })
	var data []byte
	if err == nil {
		data, err = j.load(found)
	}
	if err != nil {
		return nil, cmp.Or[error](j.ctx.Err(), &Error{File: name, Err: plain(err)})
	}
	return &File{Name: name, Data: data, job: j, path: found, dir: folder(found)}, nil
}

// Read reads r to its end as the content of a file with the given name. References start from the
// name's directory.
func Read(name string, r io.Reader, options Options) (*File, error) {
	j := newJob(options)
	data, err := j.snapshot.Ask("stream "+name, func() ([]byte, error) { return j.slurp(r, 0) })
	if err != nil {
		return nil, cmp.Or[error](j.ctx.Err(), &Error{File: name, Err: plain(err)})
	}
	dir, _ := j.snapshot.askPath("folder "+name, func() (string, error) { return j.store.streamDir(name), nil })
	return &File{Name: name, Data: data, job: j, dir: dir}, nil
}

// Part returns data as a file inside f, such as an archive's member or an embedded image. Messages
// call it by f's name followed by name in brackets.
func (f *File) Part(name string, data []byte) *File {
	return &File{Name: f.Name + "[" + name + "]", Data: data, job: f.job, parent: f, dir: f.dir}
}

// Read reads from Data.
func (f *File) Read(p []byte) (int, error) {
	n, err := bytes.NewReader(f.Data[f.offset:]).Read(p)
	f.offset += n
	return n, err
}

// Path identifies the file among all those of one job, for use as a cache key. It is empty for a stream.
func (f *File) Path() string { return f.path }

// Limits returns the limits in force, with defaults filled in.
func (f *File) Limits() Limits { return f.job.limits }

// Ending returns the file's [Ending].
func (f *File) Ending() string { return Ending(f.Name) }

// Ending returns a name's ending in lower case, with its dot, looking past ".gz".
func Ending(name string) string {
	return path.Ext(strings.TrimSuffix(strings.ToLower(slashed(name)), ".gz"))
}

// Dependencies returns the sorted paths of every file that f's job has read, or looked for in vain:
// a change to any of them may change the model.
func (f *File) Dependencies() []string {
	f.job.mutex.Lock()
	defer f.job.mutex.Unlock()
	all := slices.AppendSeq(slices.Collect(maps.Keys(f.job.loaded)), maps.Keys(f.job.missed))
	slices.Sort(all)
	return slices.Compact(all)
}
