package vox

import (
	"bufio"
	"fmt"
	"io"
	"math"

	"github.com/hewn3d/hewn/internal/memory"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/octree"
)

// Write writes a region with each voxel one unit wide, as several models if it is more than 256 voxels
// long. With more than 255 materials, each gets the nearest of 255 chosen colours.
func Write(w io.Writer, r *octree.Region) error {
	const chunkHeader, room = 12, math.MaxInt32 - 1<<24
	if size := 4 * float64(r.Count()); size > room {
		return fmt.Errorf("a .vox file of %d voxels would take %s, more than the format allows; use a lesser depth, or .hwn", r.Count(), memory.Format(size))
	}
	tiles := tilesOf(r)
	chosen, indices := choosePalette(r.Materials())
	tail := append(sceneGraph(r.Grid(), tiles), paletteChunks(chosen)...)
	size := int64(len(tail)) + int64(len(tiles))*(2*chunkHeader+12+4) + 4*int64(r.Count())
	if size > math.MaxInt32 {
		return fmt.Errorf("a .vox file of %d models would be larger than the format allows; use a lesser depth, or .hwn", len(tiles))
	}

	out := bufio.NewWriter(w) // which keeps the first error for Flush
	_, _ = out.Write(append(record(Signature).ints(150), "MAIN"...).ints(0, int(size)))
	for _, t := range tiles {
		_, _ = out.Write(record{}.chunk("SIZE", record{}.ints(t.size(0), t.size(1), t.size(2))).header("XYZI", 4+4*t.voxels).ints(t.voxels))
		for _, b := range t.blocks {
			index := indices[b.Material]
			for row := range b.Size * b.Size {
				y, z, voxels := b.Y+row%b.Size-t.from[1], b.Z+row/b.Size-t.from[2], out.AvailableBuffer()
				for x := range b.Size {
					voxels = append(voxels, byte(b.X+x-t.from[0]), byte(y), byte(z), index)
				}
				if _, err := out.Write(voxels); err != nil {
					return err
				}
			}
		}
	}
	_, _ = out.Write(tail)
	return out.Flush()
}

// tile is the part of a region that makes one model.
type tile struct {
	from, to [3]int
	blocks   []octree.Block
	voxels   int
}

func (t *tile) size(axis int) int { return t.to[axis] - t.from[axis] }

func tilesOf(r *octree.Region) (tiles []*tile) {
	var add func(b octree.Block)
	add = func(b octree.Block) {
		if b.Size > maxSide {
			for i := range 8 {
				add(octree.Block{Cell: b.Child(i), Content: b.Content})
			}
			return
		}
		first := [3]int{b.X, b.Y, b.Z}
		// In Morton order, the blocks of a tile follow one another.
		if n := len(tiles); n == 0 || (tiles[n-1].from[0]^b.X)|(tiles[n-1].from[1]^b.Y)|(tiles[n-1].from[2]^b.Z) >= maxSide {
			tiles = append(tiles, &tile{from: first})
		}
		t := tiles[len(tiles)-1]
		t.blocks, t.voxels = append(t.blocks, b), t.voxels+int(b.Voxels())
		for axis, at := range first {
			t.from[axis], t.to[axis] = min(t.from[axis], at), max(t.to[axis], at+b.Size)
		}
	}
	for b := range r.Blocks() {
		add(b)
	}
	if len(tiles) == 0 {
		return []*tile{{to: [3]int{1, 1, 1}}}
	}
	return tiles
}

// sceneGraph returns a root transform over a group, which holds a transform and a shape for each tile.
func sceneGraph(grid octree.Grid, tiles []*tile) record {
	const reserved, noLayer, oneFrame = -1, -1, 1
	group := record{}.ints(1).dictionary().ints(len(tiles))
	var members record
	for i, t := range tiles {
		var pivot [3]int
		for axis := range pivot {
			pivot[axis] = t.from[axis] + t.size(axis)/2
			if origin := math.Round(grid.Origin.At(axis) / grid.Voxel); math.Abs(origin) < 1<<30 {
				pivot[axis] += int(origin)
			}
		}
		id := 2 + 2*i
		group = group.ints(id)
		members = members.chunk("nTRN", record{}.ints(id).dictionary().ints(id+1, reserved, 0, oneFrame).
			dictionary("_t", fmt.Sprint(pivot[0], pivot[1], pivot[2])))
		members = members.chunk("nSHP", record{}.ints(id+1).dictionary().ints(oneFrame, i).dictionary())
	}
	root := record{}.ints(0).dictionary().ints(1, reserved, noLayer, oneFrame).dictionary()
	return append(record{}.chunk("nTRN", root).chunk("nGRP", group), members...).chunk("LAYR", record{}.ints(0).dictionary().ints(reserved))
}

func paletteChunks(materials []*material.Material) record {
	colors := make(record, 4*256)
	var details record
	for i, m := range materials {
		rgb := colorOf(m)
		copy(colors[4*i:], append(rgb[:], 255))
		if properties := propertiesOf(m); properties != nil {
			details = details.chunk("MATL", record{}.ints(i+1).dictionary(properties...))
		}
	}
	return append(record{}.chunk("RGBA", colors), details...)
}
