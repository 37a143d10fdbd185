package renderjob

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"math"
	"strings"

	"github.com/hewn3d/hewn"
	"github.com/hewn3d/hewn/internal/geometry/mend"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/render"
	"github.com/hewn3d/hewn/scad"
)

// order is a render as other machines are told of it. With a snapshot of the files it makes a bundle,
// which decides every byte of the pictures. Only the same version of the program reads it.
//
// Its options hold the size, the room and the section, which may depend on frames that a worker need not load.
type order struct {
	Spec
	Reading reading
	Repair  mend.Options
	// Side is that of the square tiles that are the tasks. If it is 0, each task is a finished frame.
	Side int
}

// reading is the part of [hewn.Options] that decides a scene.
type reading struct {
	Defines, Libraries                []string
	ParameterFile, ParameterSet, Root string
	Language                          scad.Language
	LazyUnion, Smooth                 bool
	Preview, PreviewIfEmpty           bool
	Limits                            hewn.Limits
}

func readingOf(o hewn.Options) reading {
	return reading{
		o.Defines, o.Libraries, o.ParameterFile, o.ParameterSet, o.Root,
		o.Language, o.LazyUnion, o.Smooth, o.Preview, o.PreviewIfEmpty, o.Limits,
	}
}

// options returns silent ones: whoever placed the order has seen the warnings.
func (r reading) options() hewn.Options {
	return hewn.Options{
		Defines: r.Defines, Libraries: r.Libraries, ParameterFile: r.ParameterFile, ParameterSet: r.ParameterSet,
		Language: r.Language, LazyUnion: r.LazyUnion, Smooth: r.Smooth, Preview: r.Preview, PreviewIfEmpty: r.PreviewIfEmpty,
		Root: r.Root, Limits: r.Limits, Stdin: strings.NewReader(""),
	}
}

const (
	// manyFrames is the length from which an animation is shared out in whole frames.
	manyFrames = 32
	// tileSamples is about the work in a tile: enough to dwarf the cost of sending it.
	tileSamples = 1 << 20
	// A tile's side is a multiple of the renderer's own, so that no pixel is traced twice.
	sideStep, longestSide = 32, 256
	// quickSide is that for a quick picture, which takes few samples, and has to trace a margin too.
	quickSide = 640
	mostTiles = 4096
)

// divide chooses the tasks, for pictures like that of a renderer.
func (o *order) divide(r *render.Renderer) {
	if o.count() >= manyFrames {
		return
	}
	o.Side = max(sideStep, min(longestSide, int(math.Sqrt(tileSamples/float64(r.Options().Samples)))/sideStep*sideStep))
	if o.Options.Samples == 0 && !o.inFilms(r) && o.Side == longestSide {
		o.Side = quickSide
	}
	for o.tiles() > mostTiles {
		o.Side += sideStep
	}
}

func (o *order) bounds() image.Rectangle { return image.Rect(0, 0, o.Options.Width, o.Options.Height) }

func (o *order) columns() int { return (o.Options.Width + o.Side - 1) / o.Side }

// tiles returns the number of tasks in each frame.
func (o *order) tiles() int {
	if o.Side == 0 {
		return 1
	}
	return o.columns() * ((o.Options.Height + o.Side - 1) / o.Side)
}

// Tasks returns the number of tasks.
func (o *order) Tasks() int { return o.count() * o.tiles() }

// tile returns the region of one of a frame's tasks.
func (o *order) tile(i int) image.Rectangle {
	if o.Side == 0 {
		return o.bounds()
	}
	corner := image.Pt(i%o.columns(), i/o.columns()).Mul(o.Side)
	return image.Rectangle{Min: corner, Max: corner.Add(image.Pt(o.Side, o.Side))}.Intersect(o.bounds())
}

// pack returns the bundle: the order as a line of JSON, and then the files.
func (o *order) pack(files *input.Snapshot) ([]byte, error) {
	line, err := json.Marshal(o)
	if err != nil {
		return nil, fmt.Errorf("the options cannot be passed on: %w", err)
	}
	return files.AppendBinary(append(line, '\n'))
}

// unpack is the reverse of pack.
func unpack(bundle []byte) (o order, files *input.Snapshot, err error) {
	const mostPixels = 1 << 16 // along a side
	line, rest, _ := bytes.Cut(bundle, []byte{'\n'})
	if json.Unmarshal(line, &o) != nil || o.validate() != nil || min(o.Options.Width, o.Options.Height) < 1 || o.Staging.Section != nil ||
		o.Side < 0 || o.Side > mostPixels || o.Side%sideStep != 0 || o.tiles() > mostTiles {
		return o, nil, errors.New("the bundle does not describe a render")
	}
	o.Open = o.Reading.options()
	files, err = input.RestoreSnapshot(rest)
	return o, files, err
}
