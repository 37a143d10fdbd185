// Farm times a render on two threads against the same on two one-thread workers, and measures what a
// task costs the server and the client: the figures in docs/performance.md. All of it runs on loopback. It fails
// if the pictures differ, or the farm takes over 1.15 times as long.
//
//	go build -o hewn ./cmd/hewn && go run ./bench/farm -hewn ./hewn
package main

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

var (
	program = flag.String("hewn", "hewn", "the program to time")
	scene   = flag.String("scene", "scenes/bearing.yaml", "the scene to render")
	size    = flag.String("size", "960x540", "the picture's size")
	seconds = flag.Float64("seconds", 30, "how long the local render should take; the samples are chosen to suit")
	rounds  = flag.Int("rounds", 3, "the number of pairs of renders, of which the median is reported")
)

const allowedRatio = 1.15

func main() {
	log.SetFlags(0)
	flag.Parse()
	dir, err := os.MkdirTemp("", "hewn-farm")
	if err == nil {
		err = errors.Join(compare(dir), os.RemoveAll(dir))
	}
	if err != nil {
		log.Fatal(err)
	}
}

// shot is what one render took, and what it reported.
type shot struct {
	wall, processor float64 // seconds; the processor's are those of this process alone
	picture         []byte

	Tasks       int     `json:"tasks"`
	ResultBytes float64 `json:"result_bytes"`
	Tracing     float64 `json:"trace_seconds"`
}

func render(dir string, samples int, flags ...string) (s shot, err error) {
	name := filepath.Join(dir, "picture.png")
	cmd := exec.Command(*program, append([]string{"render", *scene, "--size", *size, "--mode", "path", "--spp", strconv.Itoa(samples),
		"--threads", "2", "--json", "-q", "-o", name}, flags...)...)
	cmd.Stderr = os.Stderr
	start := time.Now()
	report, err := cmd.Output()
	if err != nil {
		return s, err
	}
	s.wall, s.processor = time.Since(start).Seconds(), processorTime(cmd)
	s.picture, err = os.ReadFile(name)
	return s, errors.Join(err, json.Unmarshal(report, &s))
}

func processorTime(cmd *exec.Cmd) float64 {
	return (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds()
}

// round is a pair of renders, with the processor time of the farm's server and workers.
type round struct {
	local, spread   shot
	server, workers float64
}

func (r round) ratio() float64 { return r.spread.wall / r.local.wall }

// spreadOut renders on a fresh farm.
func (r *round) spreadOut(dir string, samples int) (err error) {
	// start runs a process, and returns the function that ends it and books its time.
	start := func(cmd *exec.Cmd, account *float64) (stop func()) {
		cmd.Stderr = os.Stderr
		if failure := cmd.Start(); failure != nil {
			err = failure
			return func() {}
		}
		return func() {
			_, _ = cmd.Process.Kill(), cmd.Wait() // which reports the kill
			*account += processorTime(cmd)
		}
	}
	server := exec.Command(*program, "farm", "serve", "-q", "--listen", "127.0.0.1:0", "--store", filepath.Join(dir, "store"))
	out, err := server.StdoutPipe()
	if err != nil {
		return err
	}
	defer start(server, &r.server)()
	line, _ := bufio.NewReader(out).ReadString('\n')
	url, ok := strings.CutPrefix(strings.TrimSpace(line), "listening on ")
	if !ok {
		return cmp.Or(err, errors.New("the server has not started"))
	}
	for range 2 {
		defer start(exec.Command(*program, "farm", "work", url, "-q", "--threads", "1"), &r.workers)()
	}
	if err == nil {
		r.spread, err = render(dir, samples, "--farm", url)
	}
	return err
}

// chooseSamples returns the number of samples at which a local render takes the time asked for.
func chooseSamples(dir string) (int, error) {
	for samples := 8; ; samples *= 2 {
		trial, err := render(dir, samples, "--no-denoise")
		if err != nil || trial.Tracing > *seconds/10 {
			return max(1, int(float64(samples)**seconds/trial.Tracing)), err
		}
	}
}

func compare(dir string) error {
	samples, err := chooseSamples(dir)
	if err != nil {
		return err
	}
	all := make([]round, max(1, *rounds))
	for i := range all {
		r := &all[i]
		r.local, err = render(dir, samples)
		if err != nil {
			return err
		}
		if err := r.spreadOut(dir, samples); err != nil {
			return err
		}
		if !bytes.Equal(r.local.picture, r.spread.picture) {
			return errors.New("the farm's picture differs from the local one")
		}
		log.Printf("round %d: local %.2f s, farm %.2f s", i+1, r.local.wall, r.spread.wall)
	}
	slices.SortFunc(all, func(a, b round) int { return cmp.Compare(a.ratio(), b.ratio()) })
	median := all[len(all)/2]
	median.print(samples)
	if median.ratio() > allowedRatio {
		return fmt.Errorf("the farm takes over %g times as long", allowedRatio)
	}
	return nil
}

// print writes the two tables of docs/performance.md.
func (r round) print(samples int) {
	const gigabit = 125e6 // bytes a second
	tasks := float64(r.spread.Tasks)
	t, s, c, b := r.workers/tasks, r.server/tasks, r.spread.processor/tasks, r.spread.ResultBytes/tasks
	fmt.Printf(`| Measured | Value |
|---|--:|
| The job | %s, %s, %d samples, %d tasks |
| Local, two threads | %.1f s |
| Two workers of one thread | %.1f s |
| Ratio | %.3f |
| *T*, a worker's processor time for a task | %.0f ms |
| *S*, the server's | %.1f ms |
| *C*, the client's | %.1f ms |
| *B*, the size of a result | %.0f kB |

| Limit | Worker cores | For this job |
|---|---|--:|
| One core of the server | *T* / *S* | %.0f |
| The server's link, 1 Gbit/s each way | *T* × 125 MB/s / *B* | %.0f |
| One core of the client | *T* / *C* | %.0f |
`, filepath.Base(*scene), *size, samples, r.spread.Tasks, r.local.wall, r.spread.wall, r.ratio(), 1e3*t, 1e3*s, 1e3*c, b/1e3, t/s, t*gigabit/b, t/c)
}
