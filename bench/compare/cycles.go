package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
)

// shoot is the series of pictures that each renderer makes of a scene. Picture i has Samples[i]
// samples a pixel and the seed i. The last two are the halves of the reference.
type shoot struct {
	Scene                           string
	Width, Height, Bounces, Threads int
	Samples                         []int
}

// convergence is how one renderer's error falls.
type convergence struct {
	perSample float64   // seconds
	errors    []float64 // for each number of samples short of the reference
	reference []float32
}

func cycles(b *bench) error {
	sets, err := b.lightingSets()
	if err = errors.Join(err, b.buildHewn()); err != nil {
		return err
	}
	s := shoot{Width: b.size(160, 32), Height: b.size(120, 24), Bounces: 8, Threads: threads, Samples: []int{4, 16, 64, 256, 256}}
	if b.quick {
		s.Samples = []int{4, 16, 64, 128, 128}
	}
	heading(fmt.Sprintf("Cycles of Blender %s on %d threads: %d by %d pixels, %d bounces, a box filter; no denoising, clamping or adaptive sampling. "+
		"The error is the RMS distance, in linear values clipped at white, from the renderer's own reference of %d samples, less that reference's noise. "+
		"Times are samples by the time of one, without start-up or building. Both are timed to the error that Cycles has at %d samples.",
		b.version("blender"), threads, s.Width, s.Height, s.Bounces, 2*s.Samples[3], s.Samples[2]),
		"Scene", "References differ, %", "Hewn's error at 4, 16, 64", "Cycles' error", "Hewn, ms a sample", "Cycles, ms a sample", "Hewn, s", "Cycles, s", "Times as fast")
	for i, scene := range sets {
		s.Scene = fmt.Sprint("set", i)
		if err := errors.Join(b.writeJSON(s.Scene+".json", scene), b.writeJSON("shoot.json", s)); err != nil {
			return err
		}
		ours, err := b.converge(s, "hewn", b.shootHewn)
		if err != nil {
			return err
		}
		theirs, err := b.converge(s, "cycles", b.shootCycles)
		if err != nil {
			return err
		}
		apart := blockDifference(ours.reference, theirs.reference, s.Width)
		if !(apart < 0.05) {
			return fmt.Errorf("%s: the references differ by %.1f%%", scene.title, 100*apart)
		}
		ourTime, theirTime := ours.perSample*ours.samplesFor(theirs.errors[2], s.Samples), theirs.perSample*float64(s.Samples[2])
		row(scene.title, 100*apart, ours, theirs, 1000*ours.perSample, 1000*theirs.perSample, ourTime, theirTime, theirTime/ourTime)
	}
	return nil
}

func (c convergence) String() string {
	return fmt.Sprintf("%.4f, %.4f, %.4f", c.errors[0], c.errors[1], c.errors[2])
}

// samplesFor returns how many samples give an error, by a power law through the two nearest measurements.
func (c convergence) samplesFor(target float64, samples []int) float64 {
	i := 0
	for i+2 < len(c.errors) && c.errors[i+1] > target {
		i++
	}
	share := math.Log(target/c.errors[i]) / math.Log(c.errors[i+1]/c.errors[i])
	return float64(samples[i]) * math.Pow(float64(samples[i+1])/float64(samples[i]), share)
}

// shootHewn returns the time that each picture took.
func (b *bench) shootHewn(s shoot) (seconds []float64, err error) {
	for i, samples := range s.Samples {
		var report struct {
			Trace float64 `json:"trace_seconds"`
		}
		err := b.ask(&report, b.program, "render", s.Scene+".json", "--json", "--mode=path", "--no-denoise", fmt.Sprintf("--output=%s-hewn%d.pfm", s.Scene, i),
			fmt.Sprintf("--size=%dx%d", s.Width, s.Height), fmt.Sprint("--spp=", samples), fmt.Sprint("--seed=", i),
			fmt.Sprint("--bounces=", s.Bounces), fmt.Sprint("--threads=", s.Threads))
		if err != nil {
			return nil, err
		}
		seconds = append(seconds, report.Trace)
	}
	return seconds, nil
}

func (b *bench) shootCycles(shoot) (seconds []float64, err error) {
	// Blender takes the first Python on the path for its own, so it is shown only the system's.
	if _, err := b.command("env", "PATH=/usr/bin:/bin", "blender", "--background", "--factory-startup", "--python-exit-code", "1", "--python", b.source("peers/cycles.py")); err != nil {
		return nil, err
	}
	report, err := os.ReadFile(b.path("seconds.json"))
	if err == nil {
		err = json.Unmarshal(report, &seconds)
	}
	return seconds, err
}

func (b *bench) converge(s shoot, renderer string, render func(shoot) ([]float64, error)) (c convergence, err error) {
	seconds, err := render(s)
	if err != nil {
		return c, err
	}
	pictures := make([][]float32, len(s.Samples))
	for i := range pictures {
		if pictures[i], err = b.readFloats(fmt.Sprintf("%s-%s%d.pfm", s.Scene, renderer, i), 3*s.Width*s.Height); err != nil {
			return c, err
		}
	}
	// What the first picture has in common with the longest ones is start-up.
	n := len(pictures) - 2
	c.perSample = (min(seconds[n], seconds[n+1]) - seconds[0]) / float64(s.Samples[n]-s.Samples[0])
	if c.perSample <= 0 { // on a busy machine, a tiny picture may take longest of all
		c.perSample = seconds[n] / float64(s.Samples[n])
	}
	for i := range pictures[n] {
		c.reference = append(c.reference, (pictures[n][i]+pictures[n+1][i])/2)
	}
	noise := meanSquare(pictures[n], pictures[n+1]) / 4
	for _, picture := range pictures[:n] {
		c.errors = append(c.errors, math.Sqrt(meanSquare(picture, c.reference)-noise))
	}
	return c, nil
}

func meanSquare(a, b []float32) (sum float64) {
	for i := range a {
		d := float64(min(a[i], 1) - min(b[i], 1))
		sum += d * d
	}
	return sum / float64(len(a))
}

// blockDifference compares two pictures in squares of 8 pixels, which averages their noise away, and
// returns the difference as a share of their brightness.
func blockDifference(a, b []float32, width int) float64 {
	blocks, total, apart := map[[3]int]float64{}, 0.0, 0.0
	for i := range a {
		blocks[[3]int{i % 3, i / 3 % width / 8, i / 3 / width / 8}] += float64(min(a[i], 1) - min(b[i], 1))
		total += float64(min(b[i], 1))
	}
	for _, d := range blocks {
		apart += math.Abs(d)
	}
	return apart / total
}
