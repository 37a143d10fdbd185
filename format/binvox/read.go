// Package binvox reads and writes binvox files: a cube of voxels, without colours, in run-length code.
package binvox

import (
	"bytes"
	"context"
	"io"
	"strconv"
	"strings"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/internal/memory"
	"github.com/hewn3d/hewn/octree"
)

// Signature is how every binvox file starts.
const Signature = "#binvox"

// Read returns the voxels of a binvox file, placed by its translate and scale lines. Without a scale,
// a voxel is one unit wide. Any value but zero is solid.
//
// For limits, warnings and a name, wrap r with [github.com/hewn3d/hewn/format.NewReader].
func Read(ctx context.Context, r io.Reader) (*octree.Region, error) {
	ctx, release := input.JoinContext(ctx, r)
	defer release()
	file, err := input.Load(r, input.NameOf(r, "binvox"), input.Options{Context: ctx})
	if err != nil {
		return nil, err
	}
	h, runs, err := readHeader(file)
	if err != nil {
		return nil, err
	}
	voxels, err := unpack(file, h.size, runs)
	if err != nil {
		return nil, err
	}
	longest := max(h.size[0], h.size[1], h.size[2])
	grid := octree.Grid{Origin: h.translate, Voxel: 1, Depth: octree.DepthFor(longest)}
	if h.scale != 0 {
		grid.Voxel = h.scale / float64(longest)
	}
	region, err := octree.Build(ctx, grid, func() octree.Classifier { return voxels.classify }, octree.BuildOptions{})
	return region, file.Wrap(err)
}

type header struct {
	size      [3]int // along X, Y and Z
	translate geom.Vec3
	scale     float64
}

// readHeader returns the header and what follows it.
func readHeader(file *input.File) (h header, runs []byte, err error) {
	rest := bytes.TrimPrefix(file.Data, []byte("\xef\xbb\xbf"))
	if !bytes.HasPrefix(rest, []byte(Signature)) {
		return h, nil, file.Errorf(0, 0, "this is not a binvox file: it does not start with %q", Signature)
	}
	for number := 1; ; number++ {
		line, after, whole := bytes.Cut(rest, []byte("\n"))
		rest = after
		if !whole {
			return h, nil, file.Errorf(number, 0, `the header ends without a "data" line; the file is cut short`)
		}
		words := strings.Fields(string(line))
		if len(words) == 0 || words[0][0] == '#' {
			continue
		}
		if words[0] == "data" && h.size[0] == 0 {
			return h, nil, file.Errorf(number, 0, `the header has no "dim" line`)
		}
		if words[0] == "data" {
			return h, rest, nil
		}
		count, known := map[string]int{"dim": 3, "translate": 3, "scale": 1}[words[0]]
		if !known {
			file.Warnf(number, 0, "skipping the unknown line %s", input.Quote(line))
			continue
		}
		var values [3]float64
		ok := len(words) == 1+count
		for i := 0; ok && i < count; i++ {
			values[i], err = strconv.ParseFloat(words[1+i], 64)
			ok = err == nil && values[i]*0 == 0 && (words[0] == "translate" || values[i] > 0) &&
				(words[0] != "dim" || values[i] == float64(int32(values[i])))
		}
		switch {
		case !ok:
			return h, nil, file.Errorf(number, 0, "cannot read %s: dim takes three positive whole numbers, translate three numbers, and scale a positive one", input.Quote(line))
		case words[0] == "translate":
			h.translate = geom.VecFrom(values)
		case words[0] == "scale":
			h.scale = values[0]
		case values[0]*values[1]*values[2] > float64(file.Limits().Voxels):
			return h, nil, file.Errorf(number, 0, "%w", input.Exceeded("the number of voxels", "voxels", file.Limits().Voxels))
		default: // the slowest axis comes first
			h.size = [3]int{int(values[0]), int(values[2]), int(values[1])}
		}
	}
}

// bitArray holds a bit for each voxel in the file's order: Y runs fastest, then Z, then X.
type bitArray struct {
	size  [3]int
	words []uint64
}

func unpack(file *input.File, size [3]int, runs []byte) (*bitArray, error) {
	want, have, used := int64(size[0])*int64(size[1])*int64(size[2]), int64(0), 0
	for ; have < want && used+1 < len(runs); used += 2 {
		have += int64(runs[used+1])
	}
	if have < want {
		return nil, file.Errorf(0, 0, "the data ends after %d of %d voxels; the file is cut short", have, want)
	}
	if have > want || len(bytes.Trim(runs[used:], "\x00\r\n")) > 0 {
		return nil, file.Errorf(0, 0, "the data holds more than the %d voxels of its header; the file is damaged", want)
	}
	if err := memory.Check("the grid of voxels", float64(want)/8); err != nil {
		return nil, file.Wrap(err)
	}
	a := &bitArray{size, make([]uint64, want/64+1)}
	for at := int64(0); used > 0; runs, used = runs[2:], used-2 {
		end := at + int64(runs[1])
		for ; runs[0] != 0 && at < end; at = at | 63 + 1 {
			a.words[at/64] |= span(at, end)
		}
		at = end
	}
	return a, nil
}

// span marks the bits from one index up to another, as far as they lie in the word of the first.
func span(from, to int64) uint64 { return (1<<min(to-from, 64) - 1) << (from & 63) }

// classify stops at the first voxel that differs, so only uniform cells are read in full.
func (a *bitArray) classify(c octree.Cell) (octree.Content, bool) {
	if c.X >= a.size[0] || c.Y >= a.size[1] || c.Z >= a.size[2] {
		return octree.Content{}, true
	}
	index := func(x, z int) int64 { return (int64(x)*int64(a.size[2])+int64(z))*int64(a.size[1]) + int64(c.Y) }
	first := index(c.X, c.Z)
	want := -(a.words[first/64] >> (first & 63) & 1)
	endX, endY, endZ := min(c.X+c.Size, a.size[0]), min(c.Y+c.Size, a.size[1]), min(c.Z+c.Size, a.size[2])
	if want != 0 && min(endX-c.X, endY-c.Y, endZ-c.Z) < c.Size {
		return octree.Content{}, false
	}
	for x := c.X; x < endX; x++ {
		for z := c.Z; z < endZ; z++ {
			at := index(x, z)
			for end := at + int64(endY-c.Y); at < end; at = at | 63 + 1 {
				if (a.words[at/64]^want)&span(at, end) != 0 {
					return octree.Content{}, false
				}
			}
		}
	}
	return octree.Content{Solid: want != 0}, true
}
