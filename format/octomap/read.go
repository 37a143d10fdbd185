// Package octomap reads and writes OctoMap's binary trees (.bt), in which each cell is occupied, free
// or unknown.
package octomap

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/octree"
)

// Signature is how every .bt file starts.
const Signature = "# Octomap OcTree binary file"

// Every map is a tree of 16 levels with the origin in its middle.
const (
	depth  = 16
	middle = 1 << (depth - 1)
)

// A branch is stored as two bits for each child, followed by the children that are branches.
const (
	unknown = iota
	free
	occupied
	branch
)

// Read returns the occupied cells of a map. Free and unknown cells are both empty. The grid is the
// least that holds them, unless that would split the map's cells into very many more.
//
// For limits, warnings and a name, wrap r with [github.com/hewn3d/hewn/format.NewReader].
func Read(ctx context.Context, r io.Reader) (*octree.Region, error) {
	ctx, release := input.JoinContext(ctx, r)
	defer release()
	file, err := input.Load(r, input.NameOf(r, "OctoMap"), input.Options{Context: ctx})
	if err != nil {
		return nil, err
	}
	h, data, err := readHeader(file)
	if err != nil {
		return nil, err
	}
	corner := func(key [3]int) geom.Vec3 {
		return geom.V(float64(key[0]-middle), float64(key[1]-middle), float64(key[2]-middle)).Scale(h.resolution)
	}
	grid, nodes := octree.Grid{Origin: corner([3]int{}), Voxel: h.resolution, Depth: depth}, 0
	var pending [depth + 2]uint16 // on each level, the codes of the siblings still to come
	if h.nodes > 0 {
		pending[0] = branch
	}
	whole, err := octree.FromPreorder(grid, func(c octree.Cell) (octree.Content, bool, error) {
		level := grid.Level(c)
		code := pending[level] & 3
		pending[level] >>= 2
		if code != unknown {
			nodes++
		}
		if code != branch {
			return octree.Content{Solid: code == occupied}, true, nil
		}
		if len(data) < 2 {
			return octree.Content{}, false, errors.New("the data ends before the tree does; the file is cut short")
		}
		pending[level+1], data = uint16(data[0])|uint16(data[1])<<8, data[2:]
		return octree.Content{}, false, ctx.Err()
	})
	if err != nil {
		return nil, file.Wrap(err)
	}
	if nodes != h.nodes {
		return nil, file.Errorf(0, 0, "the header counts %d nodes, but the data has %d; the file is damaged", h.nodes, nodes)
	}
	if whole.IsEmpty() {
		return octree.NewRegion(octree.Grid{Voxel: h.resolution})
	}
	from, to := whole.Extent()
	tight := octree.Grid{Origin: corner(from), Voxel: h.resolution, Depth: octree.DepthFor(max(to[0]-from[0], to[1]-from[1], to[2]-from[2]))}
	// Cutting large cells along a new grid can multiply them, so a map of such cells keeps its own.
	if faces := whole.Area() / (h.resolution * h.resolution); faces > 16*float64(nodes)+1<<20 {
		return whole, nil
	}
	region, err := whole.Resample(ctx, tight, geom.Identity())
	return region, file.Wrap(err)
}

type header struct {
	nodes      int
	resolution float64
}

// readHeader returns the header and what follows it.
func readHeader(file *input.File) (h header, data []byte, err error) {
	rest := file.Data
	if !bytes.HasPrefix(rest, []byte(Signature)) {
		if bytes.HasPrefix(rest, []byte("# Octomap OcTree file")) {
			return h, nil, file.Errorf(0, 0, "this is a full OctoMap tree (.ot); turn it into a .bt with OctoMap's convert_octree")
		}
		return h, nil, file.Errorf(0, 0, "this is not an OctoMap binary tree: it does not start with %q", Signature)
	}
	h.nodes = -1
	for number := 1; ; number++ {
		line, after, whole := bytes.Cut(rest, []byte("\n"))
		rest = after
		if !whole {
			return h, nil, file.Errorf(number, 0, `the header ends without a "data" line; the file is cut short`)
		}
		words := append(strings.Fields(string(line)), "", "")
		switch words[0] {
		case "size":
			h.nodes, err = strconv.Atoi(words[1])
			if err != nil || h.nodes < 0 {
				return h, nil, file.Errorf(number, 0, "the size is %s; it must be a count of nodes", input.Quote(words[1]))
			}
		case "res":
			h.resolution, err = strconv.ParseFloat(words[1], 64)
			if err != nil || !(h.resolution > 0) || math.IsInf(h.resolution, 0) {
				return h, nil, file.Errorf(number, 0, "the resolution is %s; it must be a positive number", input.Quote(words[1]))
			}
		case "data":
			if h.nodes < 0 || h.resolution == 0 {
				return h, nil, file.Errorf(number, 0, `the header needs a "size" and a "res" line before the data`)
			}
			return h, rest, nil
		}
	}
}
