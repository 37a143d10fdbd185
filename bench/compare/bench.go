package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"time"
)

// threads is how many both sides get, where they get more than one.
var threads = runtime.GOMAXPROCS(0)

// bench is the state of a run.
type bench struct {
	ctx   context.Context
	quick bool
	// root is the repository, and folder holds what the run writes.
	root, folder string
	program      string // the hewn command, once built
}

// size returns the first value in a real run, and the second in a quick one.
func (b *bench) size(full, quick int) int {
	if b.quick {
		return quick
	}
	return full
}

// runs is how often a short task is repeated, for the best time to count.
func (b *bench) runs() int { return b.size(3, 1) }

func (b *bench) path(name string) string { return filepath.Join(b.folder, name) }

// source returns the path of one of this program's own files.
func (b *bench) source(name string) string { return filepath.Join(b.root, "bench", "compare", name) }

func (b *bench) write(name string, data []byte) error { return os.WriteFile(b.path(name), data, 0o600) }

func (b *bench) writeJSON(name string, value any) error {
	data, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return b.write(name, data)
}

// command runs a program in the run's folder, and returns its output.
func (b *bench) command(words ...string) ([]byte, error) {
	var complaints bytes.Buffer
	c := exec.CommandContext(b.ctx, words[0], words[1:]...)
	c.Dir, c.Stderr = b.folder, &complaints
	output, err := c.Output()
	if err != nil {
		all := string(output) + complaints.String()
		return nil, fmt.Errorf("%s: %w\n%s", strings.Join(words, " "), err, all[max(0, len(all)-1500):])
	}
	return output, nil
}

// ask runs a program that prints JSON.
func (b *bench) ask(answer any, words ...string) error {
	output, err := b.command(words...)
	if err != nil {
		return err
	}
	return json.Unmarshal(output, answer)
}

// timeCommand returns the least time of a whole process.
func (b *bench) timeCommand(runs int, words ...string) (float64, error) {
	return best(runs, func() error {
		_, err := b.command(words...)
		return err
	})
}

// buildHewn builds the hewn command if that has not been done.
func (b *bench) buildHewn() (err error) {
	if b.program == "" {
		if _, err = b.command("go", "build", "-C", b.root, "-o", b.path("hewn"), "./cmd/hewn"); err == nil {
			b.program = b.path("hewn")
		}
	}
	return err
}

// best returns the least time, in seconds, of several runs.
func best(runs int, work func() error) (float64, error) {
	least := math.Inf(1)
	for range runs {
		runtime.GC()
		start := time.Now()
		if err := work(); err != nil {
			return 0, err
		}
		least = min(least, time.Since(start).Seconds())
	}
	return least, nil
}

// oneThread keeps this process to one thread, garbage collection included, until restore is called.
func oneThread() (restore func()) {
	before := runtime.GOMAXPROCS(1)
	return func() { runtime.GOMAXPROCS(before) }
}

// agree reports two figures that differ by more than a share.
func agree(what string, ours, theirs, share float64) error {
	if !(math.Abs(ours-theirs) <= share*math.Abs(theirs)) {
		return fmt.Errorf("%s is %g in Hewn, but %g in its peer", what, ours, theirs)
	}
	return nil
}

// heading prints how a table was measured, and its titles.
func heading(method string, titles ...string) {
	fmt.Printf("%s\n\n| %s |\n|---|%s\n", method, strings.Join(titles, " | "), strings.Repeat("--:|", len(titles)-1))
}

// row prints a line of a table, with three significant digits for each float64.
func row(cells ...any) {
	for _, cell := range cells {
		if x, ok := cell.(float64); ok && x > 0 {
			cell = fmt.Sprintf("%.*f", max(0, 2-int(math.Floor(math.Log10(x)))), x)
		}
		fmt.Printf("| %v ", cell)
	}
	fmt.Println("|")
}

// mean returns the geometric mean.
func mean(ratios []float64) float64 {
	sum := 0.0
	for _, r := range ratios {
		sum += math.Log(r)
	}
	return math.Exp(sum / float64(len(ratios)))
}
