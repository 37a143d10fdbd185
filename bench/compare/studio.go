package main

import (
	"errors"
	"fmt"
	"image/png"
	"os"
	"strconv"
	"strings"

	"github.com/hewn3d/hewn"
)

// studio times the picture that each program makes of a mesh when it is given no more than the file.
func studio(b *bench) error {
	if err := b.buildHewn(); err != nil {
		return err
	}
	width, height := b.size(1280, 160), b.size(960, 120)
	heading(fmt.Sprintf("F3D %s with ambient occlusion, anti-aliasing and tone mapping, on Mesa's software driver and a virtual screen that is already up. "+
		"Whole processes on %d threads, from an STL to a PNG of %d by %d pixels; the best of %d runs.", b.version("f3d"), threads, width, height, b.runs()),
		"Mesh", "Triangles", "Hewn, s", "F3D, s", "Times as fast", "Hewn's peak, MB")
	var ratios []float64
	for _, name := range []string{"fandisk_large", "armadillo", "bunny00", "refined_elephant"}[:b.size(4, 1)] {
		mesh, err := b.model(name, 0)
		if err == nil {
			err = hewn.SaveMesh(b.ctx, b.path("mesh.stl"), mesh, hewn.SaveOptions{})
		}
		if err != nil {
			return err
		}
		render := []string{b.program, "render", "mesh.stl", "-o", "hewn.png", fmt.Sprintf("--size=%dx%d", width, height), fmt.Sprint("--threads=", threads)}
		ours, err := b.timeCommand(b.runs(), render...)
		if err != nil {
			return err
		}
		kilobytes, err := b.least(append([]string{"time", "--format=%M", "--output=/dev/stdout"}, render...)...)
		if err != nil {
			return err
		}
		timing := fmt.Sprintf(`for run in $(seq %d); do start=$(date +%%s%%N); "$@" >/dev/null || exit; echo $(($(date +%%s%%N) - start)); done`, b.runs())
		nanoseconds, err := b.least("xvfb-run", "--auto-servernum", "--server-args=-screen 0 1600x1200x24", "sh", "-c", timing, "sh",
			"f3d", "mesh.stl", "--output=f3d.png", fmt.Sprintf("--resolution=%d,%d", width, height), "--dry-run", "--ssao", "--fxaa", "--tone-mapping")
		if err := errors.Join(err, b.checkDrawn("hewn.png"), b.checkDrawn("f3d.png")); err != nil {
			return err
		}
		theirs := nanoseconds / 1e9
		row(name, len(mesh.Triangles), ours, theirs, theirs/ours, kilobytes/1000)
		ratios = append(ratios, theirs/ours)
	}
	fmt.Printf("\nGeometric mean: %.2f.\n", mean(ratios))
	return nil
}

// least runs a program that prints numbers, and returns the least.
func (b *bench) least(words ...string) (least float64, err error) {
	output, err := b.command(words...)
	for i, field := range strings.Fields(string(output)) {
		number, err := strconv.ParseFloat(field, 64)
		if err != nil {
			return 0, err
		}
		if i == 0 || number < least {
			least = number
		}
	}
	return least, err
}

// checkDrawn fails unless a picture has something in it: many shades.
func (b *bench) checkDrawn(name string) error {
	file, err := os.Open(b.path(name))
	if err != nil {
		return err
	}
	defer file.Close()
	picture, err := png.Decode(file)
	if err != nil {
		return err
	}
	shades, size := map[uint32]bool{}, picture.Bounds().Size()
	for i := range size.X * size.Y {
		_, green, _, _ := picture.At(i%size.X, i/size.X).RGBA()
		shades[green] = true
	}
	if len(shades) < 32 {
		return fmt.Errorf("%s has only %d shades", name, len(shades))
	}
	return nil
}
