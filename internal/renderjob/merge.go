package renderjob

import (
	"archive/zip"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strconv"
	"strings"

	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/internal/stats"
)

// Shards is all the shards of one render, with its batch.
type Shards struct {
	*Batch
	parts []*shardFile
}

// OpenShards opens the files that a version of [Batch.WriteShard] wrote, as the stage "load". There must be a name.
func OpenShards(ctx context.Context, names []string, version string) (*Shards, error) {
	defer stats.Time(ctx, "load")()
	parts, err := findShards(names, version)
	if err != nil {
		return nil, err
	}
	bundle, err := parts[0].read(bundleEntry)
	if err != nil {
		return nil, err
	}
	batch, err := LoadBatch(ctx, bundle)
	return &Shards{batch, parts}, InFile(parts[0].name, err)
}

// PictureName returns the name that the shards are named after. It reports false if they have been renamed.
func (s *Shards) PictureName() (string, bool) { return pictureName(s.parts[0].name) }

// Merge hands every result to an assembly of the batch.
func (s *Shards) Merge(ctx context.Context, a *Assembly) error {
	for task := range s.Tasks() {
		result, err := s.parts[task%len(s.parts)].read(strconv.Itoa(task))
		if err == nil {
			err = errors.Join(ctx.Err(), a.Receive(task, result))
		}
		if err != nil {
			return err
		}
	}
	stats.Set(ctx, "tasks", s.Tasks())
	return nil
}

// findShards returns all the shards of one render, in their order.
func findShards(names []string, version string) (shards []*shardFile, err error) {
	var first *shardFile
	for _, name := range ExpandPatterns(names) {
		s, err := openShard(name, version)
		if err != nil {
			return nil, InFile(name, err)
		}
		if first == nil {
			first = s
			shards = make([]*shardFile, s.Count)
		}
		switch {
		case s.Count != first.Count:
			return nil, InFile(name, fmt.Errorf("this is one of %d shards, but %s is one of %d", s.Count, first.name, first.Count))
		case s.Render != first.Render:
			return nil, InFile(name, fmt.Errorf("this is not of the same render as %s: the files, their paths or the flags differ", first.name))
		}
		shards[s.Number-1] = s
	}
	var missing []string
	for i, s := range shards {
		if s == nil {
			missing = append(missing, strconv.Itoa(i+1))
		}
	}
	const mostNamed = 20
	if len(missing) > mostNamed {
		missing = append(missing[:mostNamed], fmt.Sprintf("and %d more", len(missing)-mostNamed))
	}
	if missing != nil {
		return nil, fmt.Errorf("of %d shards, these are missing: %s", len(shards), strings.Join(missing, ", "))
	}
	return shards, nil
}

// shardFile is a shard on disk. It is open only while it is read, since there may be thousands.
type shardFile struct {
	shardLabel
	name    string
	file    *os.File
	archive *zip.Reader
}

func openShard(name, version string) (*shardFile, error) {
	errOther := errors.New("this is not a shard from hewn render --shard, or it is cut short")
	info, err := os.Stat(name)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, errors.New("no such file")
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, errOther
	}
	s := &shardFile{name: name}
	s.file, err = os.Open(name)
	if err != nil {
		return nil, err
	}
	s.archive, err = zip.NewReader(s, info.Size())
	s.file.Close()
	if err != nil {
		return nil, errOther
	}
	label, err := s.read(labelEntry)
	if err != nil || json.Unmarshal(label, &s.shardLabel) != nil || s.Number < 1 || s.Number > s.Count || s.Count > mostShards {
		return nil, errOther
	}
	if s.Version != version {
		return nil, fmt.Errorf("it was rendered by hewn %s, and this is %s; merge it with the same version", input.Safe(s.Version), version)
	}
	return s, nil
}

// ReadAt reads from the file, whichever opening of it is the present one.
func (s *shardFile) ReadAt(p []byte, offset int64) (int, error) { return s.file.ReadAt(p, offset) }

// read returns the content of an entry, checked against its CRC.
func (s *shardFile) read(entry string) (content []byte, err error) {
	s.file, err = os.Open(s.name)
	if err != nil {
		return nil, err
	}
	defer s.file.Close()
	// Entries are stored as they are, so none can be larger than the file.
	s.archive.RegisterDecompressor(zip.Deflate, func(io.Reader) io.ReadCloser { return io.NopCloser(strings.NewReader("")) })
	r, err := s.archive.Open(entry)
	if err == nil {
		defer r.Close()
		content, err = io.ReadAll(r)
	}
	if err != nil {
		return nil, InFile(s.name, fmt.Errorf("the shard is damaged; render it again: %w", err))
	}
	return content, nil
}
