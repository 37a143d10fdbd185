package renderjob

import (
	"archive/zip"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/hewn3d/hewn/internal/file/output"
	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/internal/stats"
)

// Shard is one of Count shares of a render. Number counts from 1.
type Shard struct{ Number, Count int }

const mostShards = 100_000

// UnmarshalText reads "i/n". 0 stands for n, so that schedulers may count from 0 or from 1.
func (s *Shard) UnmarshalText(text []byte) error {
	before, after, _ := strings.Cut(string(text), "/")
	number, err := strconv.Atoi(before)
	count, _ := strconv.Atoi(after) // 0 is refused below
	if err != nil || count < 1 || count > mostShards || number < 0 || number > count {
		return fmt.Errorf("expected a share such as 3/8, not %q", text)
	}
	*s = Shard{cmp.Or(number, count), count}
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

// FileName returns the name of the shard's file, which is made from the picture's.
func (s Shard) FileName(picture string) string {
	return fmt.Sprintf("%s.%dof%d.shard", picture, s.Number, s.Count)
}

// pictureName is the reverse of FileName. It reports false for a name of another form.
func pictureName(shard string) (string, bool) {
	picture := regexp.MustCompile(`\.\d+of\d+\.shard$`).ReplaceAllString(shard, "")
	return picture, picture != shard
}

// WriteShard does one share of the tasks into the named file, as the stage "trace". Only the same version merges it.
func (b *Batch) WriteShard(ctx context.Context, name string, shard Shard, version string, progress func(done, total int)) error {
	defer stats.Time(ctx, "trace")()
	label, err := json.Marshal(shardLabel{version, fmt.Sprintf("%x", sha256.Sum256(b.Bundle)), shard.Number, shard.Count})
	if err != nil {
		return err
	}
	return output.Write(ctx, name, func(w io.Writer) error {
		archive := zip.NewWriter(w)
		err := addEntry(archive, labelEntry, label)
		if err == nil && shard.Number == 1 {
			err = addEntry(archive, bundleEntry, b.Bundle)
		}
		if err == nil {
			err = b.addResults(ctx, archive, shard, progress)
		}
		if err != nil {
			return err
		}
		return archive.Close()
	})
}

// CoresPerTask is as many cores as a small tile keeps busy.
const CoresPerTask = 4

// Lanes returns the number of tasks to do at once.
func Lanes(ctx context.Context) int { return (parallel.Workers(ctx) + CoresPerTask - 1) / CoresPerTask }

func (b *Batch) addResults(ctx context.Context, archive *zip.Writer, shard Shard, progress func(done, total int)) error {
	var writing sync.Mutex
	done, count := 0, (b.Tasks()-shard.Number+shard.Count)/shard.Count
	return parallel.For(parallel.WithWorkers(ctx, Lanes(ctx)), count, func(_, i int) error {
		task := shard.Number - 1 + i*shard.Count
		result, err := b.Perform(ctx, task)
		if err != nil {
			return err
		}
		writing.Lock()
		defer writing.Unlock()
		done++
		progress(done, count)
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
