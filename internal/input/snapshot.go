package input

import (
	"context"
	"encoding/binary"
	"errors"
	"io/fs"
	"maps"
	"slices"
	"sync"
)

// Snapshot holds the answers to all that was asked of a machine while models were read: where a name
// leads, what a file holds, which font is installed. Once stored and restored, it is sealed: it gives the
// same answers anywhere, and nothing else exists. It is safe for concurrent use.
//
// The zero value is ready to record. A nil snapshot records nothing.
type Snapshot struct {
	mutex   sync.Mutex
	answers map[string]answer
	sealed  bool
}

// answer is data or, if kind is not 0, the text of an error that matches causes[kind].
type answer struct {
	kind byte
	data []byte
}

// causes are the errors that callers tell apart. The first stands for success, and the last for any other.
var causes = []error{nil, fs.ErrNotExist, ErrOutside, ErrLimit, nil}

// recalled is an error from a snapshot.
type recalled answer

func (e *recalled) Error() string { return string(e.data) }
func (e *recalled) Unwrap() error { return causes[e.kind] }

type snapshotKey struct{}

// WithSnapshot returns a context under which models are read by way of a snapshot.
func WithSnapshot(ctx context.Context, s *Snapshot) context.Context {
	return context.WithValue(ctx, snapshotKey{}, s)
}

// SnapshotOf returns a context's snapshot, or nil.
func SnapshotOf(ctx context.Context) *Snapshot {
	s, _ := ctx.Value(snapshotKey{}).(*Snapshot)
	return s
}

// Ask returns the answer to a question. It calls find only for one that is new, and never once sealed.
// Do not change the result.
func (s *Snapshot) Ask(question string, find func() ([]byte, error)) ([]byte, error) {
	if s == nil {
		return find()
	}
	s.mutex.Lock()
	a, known := s.answers[question]
	s.mutex.Unlock()
	switch {
	case !known && s.sealed:
		return nil, notFound{}
	case !known:
		a = s.record(question, find)
	}
	if a.kind != 0 {
		return nil, (*recalled)(&a)
	}
	return a.data, nil
}

func (s *Snapshot) record(question string, find func() ([]byte, error)) (a answer) {
	var err error
	if a.data, err = find(); err != nil {
		a = answer{1, []byte(plain(err).Error())}
		for causes[a.kind] != nil && !errors.Is(err, causes[a.kind]) {
			a.kind++
		}
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.answers == nil {
		s.answers = map[string]answer{}
	}
	s.answers[question] = a
	return a
}

// askPath is Ask for an answer that is a path.
func (s *Snapshot) askPath(question string, find func() (string, error)) (string, error) {
	if s == nil {
		return find()
	}
	found, err := s.Ask(question, func() ([]byte, error) {
		found, err := find()
		return []byte(found), err
	})
	return string(found), err
}

// AppendBinary appends the snapshot to data. The same answers give the same bytes.
func (s *Snapshot) AppendBinary(data []byte) ([]byte, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for _, question := range slices.Sorted(maps.Keys(s.answers)) {
		a := s.answers[question]
		data = append(binary.AppendUvarint(append(data, a.kind), uint64(len(question))), question...)
		data = append(binary.AppendUvarint(data, uint64(len(a.data))), a.data...)
	}
	return data, nil
}

// RestoreSnapshot returns the sealed snapshot that AppendBinary has stored. It keeps data.
func RestoreSnapshot(data []byte) (*Snapshot, error) {
	s := &Snapshot{answers: map[string]answer{}, sealed: true}
	for len(data) > 0 {
		var fields [2][]byte
		kind := data[0]
		data = data[1:]
		for i := range fields {
			size, n := binary.Uvarint(data)
			if n <= 0 || size > uint64(len(data)-n) || int(kind) >= len(causes) {
				return nil, errors.New("the bundled files are damaged or cut short")
			}
			fields[i], data = slices.Clip(data[n:][:size]), data[n:][size:]
		}
		s.answers[string(fields[0])] = answer{kind, fields[1]}
	}
	return s, nil
}

// Snapshot returns the snapshot that the file was read by way of, or nil.
func (f *File) Snapshot() *Snapshot { return f.job.snapshot }
