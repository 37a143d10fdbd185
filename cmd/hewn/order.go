package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/input"
	"github.com/hewn3d/hewn/internal/file/picture"
)

// order is a render as other machines are told of it. With a snapshot of the files it makes a bundle,
// which decides every byte of the pictures. Only the same version of the program reads it.
type order struct {
	Input     string
	Format    picture.Format
	Open      openFlags
	Picture   pictureFlags
	Camera    cameraFlags
	Look      lookFlags
	Animation animationFlags
	// Room and Section may depend on all the frames, which a worker need not load.
	Room    *geom.Box
	Section *geom.Plane

	Frames int
	Size   image.Point
	// Side is that of the square tiles that are the tasks. If it is 0, each task is a finished frame.
	Side int
}

const (
	// manyFrames is the length from which an animation is shared out in whole frames.
	manyFrames = 32
	// tileSamples is about the work in a tile: enough to dwarf the cost of sending it.
	tileSamples = 1 << 20
	// A tile's side is a multiple of the renderer's own, so that no pixel is traced twice.
	sideStep, longestSide = 32, 256
	mostTiles             = 4096
)

// divide chooses the tasks, for pictures with a number of samples in each pixel.
func (o *order) divide(samples int) {
	if o.Frames >= manyFrames {
		return
	}
	o.Side = max(sideStep, min(longestSide, int(math.Sqrt(tileSamples/float64(samples)))/sideStep*sideStep))
	for o.tiles() > mostTiles {
		o.Side += sideStep
	}
}

func (o *order) columns() int { return (o.Size.X + o.Side - 1) / o.Side }

// tiles returns the number of tasks in each frame.
func (o *order) tiles() int {
	if o.Side == 0 {
		return 1
	}
	return o.columns() * ((o.Size.Y + o.Side - 1) / o.Side)
}

func (o *order) tasks() int { return o.Frames * o.tiles() }

// tile returns the region of one of a frame's tiles.
func (o *order) tile(i int) image.Rectangle {
	corner := image.Pt(i%o.columns(), i/o.columns()).Mul(o.Side)
	return image.Rectangle{Min: corner, Max: corner.Add(image.Pt(o.Side, o.Side))}.Intersect(image.Rectangle{Max: o.Size})
}

// pack returns the bundle: the order as a line of JSON, and then the files.
func (o *order) pack(files *input.Snapshot) ([]byte, error) {
	line, err := json.Marshal(o)
	if err != nil {
		return nil, fmt.Errorf("the flags cannot be passed on: %w", err)
	}
	return files.AppendBinary(append(line, '\n'))
}

// unpack is the reverse of pack.
func unpack(bundle []byte) (o order, files *input.Snapshot, err error) {
	const mostPixels = 1 << 16 // along a side
	line, rest, _ := bytes.Cut(bundle, []byte{'\n'})
	within := func(n, least, most int) bool { return n >= least && n <= most }
	if json.Unmarshal(line, &o) != nil || o.Animation.check() != nil || o.Frames != o.Animation.count() ||
		!within(o.Size.X, 1, mostPixels) || !within(o.Size.Y, 1, mostPixels) ||
		!within(o.Side, 0, mostPixels) || o.Side%sideStep != 0 || o.tiles() > mostTiles {
		return o, nil, errors.New("the bundle does not describe a render")
	}
	files, err = input.RestoreSnapshot(rest)
	return o, files, err
}

// MarshalText writes what UnmarshalText reads.
func (v *vectorFlag) MarshalText() ([]byte, error) {
	return fmt.Appendf(nil, "%v,%v,%v", v.X, v.Y, v.Z), nil
}

// MarshalText writes what UnmarshalText reads.
func (c *colorFlag) MarshalText() ([]byte, error) {
	return fmt.Appendf(nil, "%v,%v,%v", c.R, c.G, c.B), nil
}
