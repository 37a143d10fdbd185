package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"strings"

	"github.com/hewn3d/hewn"
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/raytrace"
)

// neon counts the instructions of the arm64 kernels under QEMU, where there is no such processor to time.
func neon(b *bench) error {
	if _, err := b.command("env", "GOARCH=arm64", "CGO_ENABLED=0", "go", "build", "-C", b.source("."), "-o", b.path("counted"), "./counted"); err != nil {
		return err
	}
	mesh, err := b.model("fandisk", 0)
	if err != nil {
		return err
	}
	tracer, err := raytrace.New(b.ctx, []csg.Solid{csg.Mesh(mesh)}, raytrace.Options{})
	if err != nil {
		return err
	}
	// Every so many runs of a large picture's rays stand for it.
	var camera [][6]float32
	for i, ray := range cameraRays(mesh, 1024) {
		if i/256%b.size(257, 2049) == 2 {
			camera = append(camera, ray)
		}
	}
	bounces := bounceRays(tracer, camera)
	if err := errors.Join(hewn.SaveMesh(b.ctx, b.path("mesh.stl"), mesh, hewn.SaveOptions{}), writeNumbers(b, "camera", camera), writeNumbers(b, "bounces", bounces)); err != nil {
		return err
	}
	portable, want, err := b.countInstructions("portable")
	if err != nil {
		return err
	}
	vector, got, err := b.countInstructions("neon")
	if err != nil {
		return err
	}
	if !bytes.Equal(got, want) {
		return errors.New("the two kernels' distances differ")
	}
	heading(fmt.Sprintf("Instructions for each ray on arm64, counted under QEMU %s: %d rays of each kind at %d triangles. The distances are compared.",
		b.version("qemu-user"), len(camera), len(mesh.Triangles)), "Rays", "Portable", "NEON", "Share")
	for i, task := range []string{"camera", "bounces"} {
		row(task, portable[i]/float64(len(camera)), vector[i]/float64(len(camera)), vector[i]/portable[i])
	}
	return nil
}

// countInstructions returns those of the camera rays and of the bounces, and their distances.
func (b *bench) countInstructions(kernel string) (counts []float64, distances []byte, err error) {
	var output bytes.Buffer
	c := exec.CommandContext(b.ctx, "qemu-aarch64", "-d", "in_asm,exec,nochain", "./counted", kernel, "mesh.stl", "camera", "bounces")
	c.Dir, c.Stdout = b.folder, &output
	log, err := c.StderrPipe()
	if err == nil {
		err = c.Start()
	}
	if err != nil {
		return nil, nil, err
	}
	counts = countMarked(log)
	if err = c.Wait(); err == nil && len(counts) != 2 {
		err = fmt.Errorf("QEMU's log has %d marked stretches, not 2", len(counts))
	}
	return counts, output.Bytes(), err
}

// countMarked reads QEMU's log, which lists each block's instructions once and then names it whenever it
// runs. It returns how many the marking thread ran between each two calls of main.mark.
func countMarked(log io.Reader) (counts []float64) {
	sizes := map[string]float64{} // by address
	block, counting := "", ""
	for lines := bufio.NewScanner(log); lines.Scan(); {
		switch line := lines.Text(); {
		case strings.HasPrefix(line, "IN:"):
			block = ""
		case strings.HasPrefix(line, "0x"):
			if address, _, _ := strings.Cut(line, ":"); block == "" {
				block = strings.TrimLeft(address, "0x")
				sizes[block] = 0
			}
			sizes[block]++
		case strings.HasPrefix(line, "Trace "): // Trace THREAD: HOST [BASE/ADDRESS/...] SYMBOL
			thread, rest, _ := strings.Cut(line, ":")
			switch marks := strings.HasSuffix(line, " main.mark"); {
			case marks && counting == "":
				counting, counts = thread, append(counts, 0)
			case marks:
				counting = ""
			case thread == counting:
				counts[len(counts)-1] += sizes[strings.TrimLeft(strings.Split(rest, "/")[1], "0")]
			}
		}
	}
	return counts
}
