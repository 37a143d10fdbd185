// Command octomap runs the same set operations, queries and edits in Hewn's region octree and in
// OctoMap, on one thread each, and prints both times if the answers agree. It needs a C++ compiler and
// OctoMap's headers (on Debian, g++ and liboctomap-dev).
//
//	go run ./bench/octomap -depth 9
package main

import (
	"bytes"
	_ "embed"
	"encoding/binary"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/hewn3d/hewn/format/octomap"
	"github.com/hewn3d/hewn/octree"
)

//go:embed peer/peer.cpp
var peerSource []byte

func main() {
	depth := flag.Int("depth", 9, "2^depth voxels along a side, from 4 to 15")
	points := flag.Int("points", 1_000_000, "point queries; a tenth as many boxes, rays and edits")
	runs := flag.Int("runs", 3, "runs of each task, of which the best counts")
	flag.Parse()
	if *depth < 4 || *depth > 15 || *points < 10 || *runs < 1 {
		flag.Usage()
		os.Exit(2)
	}
	if err := compare(*depth, *points, *runs); err != nil {
		log.Fatal(err)
	}
}

func compare(depth, points, runs int) error {
	folder, err := os.MkdirTemp("", "hewn-octomap")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	w, err := newWorkload(depth, points)
	if err != nil {
		return err
	}
	peerSeconds, err := runPeer(folder, w, runs)
	if err != nil {
		return err
	}
	fmt.Printf("%d and %d nodes\n\n| Task | Hewn, ms | OctoMap, ms | Times as fast |\n|---|--:|--:|--:|\n", w.a.Stats().Nodes, w.b.Stats().Nodes)
	for _, t := range w.tasks() {
		seconds, answers, err := t.measure(runs)
		if err == nil {
			err = t.check(answers, filepath.Join(folder, t.name+".out"))
		}
		if err != nil {
			return fmt.Errorf("%s: %w", t.name, err)
		}
		fmt.Printf("| %s | %.2f | %.2f | %.1f |\n", t.name, 1000*seconds, 1000*peerSeconds[t.name], peerSeconds[t.name]/seconds)
	}
	return nil
}

// runPeer builds and runs the OctoMap program in a folder, and returns its time for each task.
func runPeer(folder string, w *workload, runs int) (map[string]float64, error) {
	points, err := binary.Append(nil, binary.NativeEndian, w.points)
	if err != nil {
		return nil, err
	}
	files := map[string][]byte{"peer.cpp": peerSource, "points.bin": points}
	for name, region := range map[string]*octree.Region{"a.bt": w.a, "b.bt": w.b} {
		var file bytes.Buffer
		err = errors.Join(err, octomap.Write(&file, region))
		files[name] = file.Bytes()
	}
	for name, data := range files {
		err = errors.Join(err, os.WriteFile(filepath.Join(folder, name), data, 0o600))
	}
	if err != nil {
		return nil, err
	}
	var report []byte
	for _, words := range [][]string{
		{"c++", "-O3", "-DNDEBUG", "-march=native", "-o", "peer", "peer.cpp", "-loctomap", "-loctomath"},
		{filepath.Join(folder, "peer"), fmt.Sprint(runs), fmt.Sprint(w.few), fmt.Sprint(boxReach)},
	} {
		command := exec.Command(words[0], words[1:]...)
		command.Dir, command.Stderr = folder, os.Stderr
		if report, err = command.Output(); err != nil {
			return nil, fmt.Errorf("%s: %w", words[0], err)
		}
	}
	times := map[string]float64{}
	for line := range strings.Lines(string(report)) {
		var name string
		var seconds float64
		if _, err := fmt.Sscan(line, &name, &seconds); err != nil {
			return nil, fmt.Errorf("OctoMap's line %q: %w", line, err)
		}
		times[name] = seconds
	}
	return times, nil
}
