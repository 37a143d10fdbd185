package main

import (
	"fmt"
	"math"
	"os"
	"regexp"
	"strconv"

	"github.com/hewn3d/hewn"
)

func loading(b *bench) error {
	mesh, err := b.model("bunny00", 1)
	if err != nil {
		return err
	}
	defer oneThread()()
	heading(fmt.Sprintf("assimp %s without post-processing, by its own clock; Hewn also welds. %d triangles, one thread, the best of %d runs; the counts are compared.",
		b.version("assimp-utils"), len(mesh.Triangles), b.runs()), "File", "MB", "Hewn, ms", "assimp, ms", "Times as fast")
	for _, name := range []string{"binary.stl", "text.stl", "binary.ply", "text.ply", "mesh.obj", "mesh.off", "mesh.3mf", "mesh.glb"} {
		if err := hewn.SaveMesh(b.ctx, b.path(name), mesh, hewn.SaveOptions{Text: name == "text.stl" || name == "text.ply"}); err != nil {
			return err
		}
		ours, err := best(b.runs(), func() error {
			_, err := hewn.Open(b.ctx, b.path(name), hewn.Options{})
			return err
		})
		if err != nil {
			return err
		}
		theirs, faces, err := b.assimp(name)
		if err != nil {
			return err
		}
		read, err := b.readMesh(name)
		if err != nil {
			return err
		}
		if err := agree("the number of triangles in "+name, float64(len(read.Triangles)), faces, 0); err != nil {
			return err
		}
		about, err := os.Stat(b.path(name))
		if err != nil {
			return err
		}
		row(name, float64(about.Size())/1e6, 1000*ours, 1000*theirs, theirs/ours)
	}
	return nil
}

var assimpReport = regexp.MustCompile(`(?s)import took approx\. ([\d.]+) seconds.*\nFaces:\s+(\d+)`)

func (b *bench) assimp(name string) (seconds, faces float64, err error) {
	seconds = math.Inf(1)
	for range b.runs() {
		output, err := b.command("assimp", "info", name, "--raw")
		if err != nil {
			return 0, 0, err
		}
		found := assimpReport.FindStringSubmatch(string(output))
		if found == nil {
			return 0, 0, fmt.Errorf("assimp reports no time or no faces for %s", name)
		}
		took, _ := strconv.ParseFloat(found[1], 64) // the pattern admits only numbers
		faces, _ = strconv.ParseFloat(found[2], 64)
		seconds = min(seconds, took)
	}
	return seconds, faces, nil
}
