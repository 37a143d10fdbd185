package main

import (
	"archive/zip"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"
	"sync"

	"github.com/hewn3d/hewn/cmd/internal/cli"
	"github.com/hewn3d/hewn/internal/file/output"
	"github.com/hewn3d/hewn/internal/parallel"
)

// shardFlag is one of Count shares of a render. Number counts from 1.
type shardFlag struct{ Number, Count int }

const mostShards = 100_000

// UnmarshalText reads "i/n". 0 stands for n, so that schedulers may count from 0 or from 1.
func (s *shardFlag) UnmarshalText(text []byte) error {
	before, after, _ := strings.Cut(string(text), "/")
	number, err := strconv.Atoi(before)
	count, _ := strconv.Atoi(after) // 0 is refused below
	if err != nil || count < 1 || count > mostShards || number < 0 || number > count {
		return fmt.Errorf("expected a share such as 3/8, not %q", text)
	}
	*s = (shardFlag{number, count})
	if number == 0 {
		s.Number = count
	}
	return nil
}

// A shard's file is a ZIP archive of its label and of its tasks' results, named by their numbers. The
// first shard also holds the bundle. Shard i does every n-th task, so all get easy and hard ones alike.
const (
	labelEntry  = "shard.json"
	bundleEntry = "bundle"
)

// shardLabel says what a shard is a part of.
type shardLabel struct {
	Version       string
	Render        string // the hash of the bundle
	Number, Count int
}

// writeShard does one share of a batch's tasks, into a file that is named after the picture.
func writeShard(j *job, b *batch, bundle []byte, shard shardFlag, picture string) error {
	label, err := json.Marshal(shardLabel{cli.VersionNumber(), fmt.Sprintf("%x", sha256.Sum256(bundle)), shard.Number, shard.Count})
	if err != nil {
		return err
	}
	name := fmt.Sprintf("%s.%dof%d.shard", picture, shard.Number, shard.Count)
	j.detail("shard", name)
	err = j.stage("trace", func() error {
		return output.Write(j.ctx, name, func(w io.Writer) error {
			archive := zip.NewWriter(w)
			err := addEntry(archive, labelEntry, label)
			if err == nil && shard.Number == 1 {
				err = addEntry(archive, bundleEntry, bundle)
			}
			if err == nil {
				err = addResults(j, archive, b, shard)
			}
			if err != nil {
				return err
			}
			return archive.Close()
		})
	})
	if err == nil {
		j.noteWritten(name)
	}
	return err
}

func addResults(j *job, archive *zip.Writer, b *batch, shard shardFlag) error {
	const coresPerTask = 4 // a small tile keeps no more than these busy
	var writing sync.Mutex
	report, done, count := j.progress("rendering"), 0, (b.tasks()-shard.Number+shard.Count)/shard.Count
	lanes := parallel.WithWorkers(j.ctx, (parallel.Workers(j.ctx)+coresPerTask-1)/coresPerTask)
	return parallel.For(lanes, count, func(_, i int) error {
		task := shard.Number - 1 + i*shard.Count
		result, err := b.perform(j.ctx, task)
		if err != nil {
			return err
		}
		writing.Lock()
		defer writing.Unlock()
		done++
		report(done, count)
		return addEntry(archive, strconv.Itoa(task), result)
	})
}

func addEntry(archive *zip.Writer, name string, content []byte) error {
	w, err := archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Store})
	if err == nil {
		_, err = w.Write(content)
	}
	return err
}
