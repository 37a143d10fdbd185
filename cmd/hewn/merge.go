package main

import (
	"archive/zip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/hewn3d/hewn/cmd/internal/cli"
	"github.com/hewn3d/hewn/internal/file/input"
)

func init() {
	register(command{name: "merge", summary: "Put the shards of a render together.", rank: 71,
		create: func() runner { return &mergeCommand{} }})
}

type mergeCommand struct {
	Shards []string `arg:"" sep:"none" help:"The files that hewn render --shard has written, all of them, in any order."`
	Output string   `short:"o" placeholder:"PICTURE" help:"A file of the format that was rendered (default: the one that the shards are named after)."`
}

// Help is the text of --help.
func (*mergeCommand) Help() string {
	return `The picture is the same as from one machine. The shards hold the scene, so its files are not needed.

Examples:

  hewn render scene.yaml --shard 1/2 -o hero.png
  hewn render scene.yaml --shard 2/2 -o hero.png
  hewn merge hero.png.*.shard`
}

func (c *mergeCommand) run(j *job) error {
	var (
		shards []*shardFile
		b      *batch
	)
	err := j.stage("load", func() (err error) {
		if shards, err = findShards(c.Shards); err != nil {
			return err
		}
		bundle, err := shards[0].read(bundleEntry)
		if err == nil {
			b, err = loadBatch(j.ctx, bundle)
		}
		return inFile(shards[0].name, err)
	})
	if err != nil {
		return err
	}
	if err := c.chooseOutput(j, b, shards[0].name); err != nil {
		return err
	}
	pictures, err := newAssembly(j, b, c.Output)
	if err != nil {
		return err
	}
	report := j.progress("merging")
	for task := range b.tasks() {
		result, err := shards[task%len(shards)].read(strconv.Itoa(task))
		if err == nil {
			err = errors.Join(j.ctx.Err(), pictures.receive(task, result))
		}
		if err != nil {
			return err
		}
		report(task+1, b.tasks())
	}
	j.detail("tasks", b.tasks())
	if !b.Animation.wanted() {
		j.noteWritten(c.Output)
	}
	return nil
}

func (c *mergeCommand) chooseOutput(j *job, b *batch, shard string) error {
	if c.Output == "" {
		c.Output = regexp.MustCompile(`\.\d+of\d+\.shard$`).ReplaceAllString(shard, "")
		if c.Output == shard {
			return usagef("name the picture with -o, since the shards have been renamed")
		}
	}
	switch format, err := pictureFormat(c.Output); {
	case err != nil:
		return err
	case format != b.Format:
		return usagef("%s: the shards were rendered for another format; keep the ending that hewn render was given", c.Output)
	case c.Output == "-" && b.Animation.wanted():
		return usagef("an animation cannot go to standard output")
	}
	return j.checkOutput(c.Output)
}

// findShards returns all the shards of one render, in their order.
func findShards(names []string) (shards []*shardFile, err error) {
	var first *shardFile
	for _, name := range expandPatterns(names) {
		s, err := openShard(name)
		if err != nil {
			return nil, inFile(name, err)
		}
		if first == nil {
			first, shards = s, make([]*shardFile, s.Count)
		}
		switch {
		case s.Count != first.Count:
			return nil, inFile(name, fmt.Errorf("this is one of %d shards, but %s is one of %d", s.Count, first.name, first.Count))
		case s.Render != first.Render:
			return nil, inFile(name, fmt.Errorf("this is not of the same render as %s: the files, their paths or the flags differ", first.name))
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

// expandPatterns does the work of a shell that leaves * to the program, as on Windows.
func expandPatterns(names []string) (expanded []string) {
	for _, name := range names {
		if _, err := os.Stat(name); err != nil {
			if matches, _ := filepath.Glob(name); matches != nil {
				expanded = append(expanded, matches...)
				continue
			}
		}
		expanded = append(expanded, name)
	}
	return expanded
}

// shardFile is a shard on disk. It is open only while it is read, since there may be thousands.
type shardFile struct {
	shardLabel
	name    string
	file    *os.File
	archive *zip.Reader
}

func openShard(name string) (*shardFile, error) {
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
	if s.file, err = os.Open(name); err != nil {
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
	if s.Version != cli.VersionNumber() {
		return nil, fmt.Errorf("it was rendered by hewn %s, and this is %s; merge it with the same version", input.Safe(s.Version), cli.VersionNumber())
	}
	return s, nil
}

// ReadAt reads from the file, whichever opening of it is the present one.
func (s *shardFile) ReadAt(p []byte, offset int64) (int, error) { return s.file.ReadAt(p, offset) }

// read returns the content of an entry, checked against its CRC.
func (s *shardFile) read(entry string) (content []byte, err error) {
	if s.file, err = os.Open(s.name); err != nil {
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
		return nil, inFile(s.name, fmt.Errorf("the shard is damaged; render it again: %w", err))
	}
	return content, nil
}
