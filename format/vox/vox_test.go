package vox

import (
	"context"
	"io"
	"math"
	"slices"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/testutil/voxeltest"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/octree"
)

var reader voxeltest.Reader = func(r io.Reader) (*octree.Region, error) { return Read(context.Background(), r) }

func fileOf(chunks ...record) []byte {
	all := slices.Concat(chunks...)
	return append(append(record(Signature).ints(200), "MAIN"...).ints(0, len(all)), all...)
}

func modelChunks(size [3]int, voxels ...byte) record {
	return record{}.chunk("SIZE", record{}.ints(size[:]...)).chunk("XYZI", append(record{}.ints(len(voxels)/4), voxels...))
}

func transform(id, child, layer int, frame ...string) record {
	return record{}.chunk("nTRN", record{}.ints(id).dictionary().ints(child, -1, layer, 1).dictionary(frame...))
}

func group(id int, children ...int) record {
	return record{}.chunk("nGRP", record{}.ints(id).dictionary().ints(len(children)).ints(children...))
}

func shape(id, model int) record {
	return record{}.chunk("nSHP", record{}.ints(id).dictionary().ints(1, model).dictionary())
}

var dot = modelChunks([3]int{4, 3, 2}, 3, 0, 1, 2)

func TestRoundTrip(t *testing.T) {
	gold := &material.Material{Color: material.RGB(0.9, 0.6, 0.2), Metallic: 1, Roughness: 0.25}
	glass := &material.Material{Color: material.Gray(0.8), Transmission: 0.75, IOR: 1.25}
	lamp := &material.Material{Color: material.Gray(1), Emission: material.Gray(3)}
	r := voxeltest.Sample(t, octree.Grid{Origin: geom.V(-7, 3, 0), Voxel: 1, Depth: 5}, gold, glass, lamp)
	back := reader.Read(t, voxeltest.Bytes(t, Write, r))
	voxeltest.Same(t, back, r)
	for block := range r.Blocks() {
		got, want := back.At(r.Grid().Box(block.Cell).Center()).Material, block.Material
		if got.Metallic != want.Metallic || got.Transmission != want.Transmission || got.Emission != want.Emission || want == glass && got.IOR != 1.25 {
			t.Fatalf("got %+v, want %+v", got, want)
		}
	}
	empty, _ := octree.NewRegion(r.Grid())
	voxeltest.Same(t, reader.Read(t, voxeltest.Bytes(t, Write, empty)), empty)
}

func TestLongRegionsBecomeSeveralModels(t *testing.T) {
	r, _ := octree.NewRegion(octree.Grid{Origin: geom.V(-300, 0, 5), Voxel: 1, Depth: 10})
	r.Fill(octree.CapsuleBrush(geom.V(-290, 10, 20), geom.V(400, 300, 280), 2), material.New(material.Gray(0.5)))
	data := voxeltest.Bytes(t, Write, r)
	voxeltest.Same(t, reader.Read(t, data), r)
	if d, _ := parse(data); len(d.models) < 3 {
		t.Fatalf("%d models", len(d.models))
	}
}

func TestManyColoursGetTheNearest(t *testing.T) {
	r, _ := octree.NewRegion(octree.Grid{Voxel: 1, Depth: 5})
	for i := range 1024 {
		r.Set(i%32, i/32, 0, octree.Content{Solid: true, Material: material.New(material.FromSRGB(float64(i%32)/31, float64(i/32)/31, 0))})
	}
	back := reader.Read(t, voxeltest.Bytes(t, Write, r))
	for b := range r.Blocks() {
		got, want := colorOf(back.Voxel(b.X, b.Y, 0).Material), colorOf(b.Material)
		if math.Hypot(float64(got[0])-float64(want[0]), float64(got[1])-float64(want[1])) > 20 {
			t.Fatalf("%v became %v", want, got)
		}
	}
}

func TestDefaultPaletteAndFrames(t *testing.T) {
	r := reader.Read(t, fileOf(modelChunks([3]int{5, 1, 1}, 0, 0, 0, 2, 1, 0, 0, 37, 2, 0, 0, 215, 3, 0, 0, 216, 4, 0, 0, 255), dot))
	for x, want := range [][3]byte{{255, 255, 204}, {204, 255, 255}, {0, 0, 51}, {238, 0, 0}, {17, 17, 17}} {
		if got := colorOf(r.At(geom.V(float64(x)+0.5, 0.5, 0.5)).Material); got != want || r.Count() != 5 {
			t.Errorf("voxel %d of %d is %v, want %v", x, r.Count(), got, want)
		}
	}
}

func TestShortPalette(t *testing.T) {
	r := reader.Read(t, fileOf(modelChunks([3]int{2, 1, 1}, 0, 0, 0, 1, 1, 0, 0, 2), record{}.chunk("RGBA", record{9, 8, 7, 255})))
	for x, want := range [][3]byte{{9, 8, 7}, {255, 255, 204}} {
		if got := colorOf(r.At(geom.V(float64(x)+0.5, 0.5, 0.5)).Material); got != want {
			t.Errorf("voxel %d is %v, want %v", x, got, want)
		}
	}
}

func TestSceneGraph(t *testing.T) {
	// From the pivot, the voxel's centre is (1.5, -0.5, 0.5). Rotation 105 takes (x, y, z) to (y, -z, -x).
	r := reader.Read(t, fileOf(dot, transform(0, 1, -1, "_r", "17", "_t", "100 0 0"), group(1, 2, 3, 4),
		transform(2, 5, 0, "_t", "10 20 30"), transform(3, 5, 0, "_r", "105"), transform(4, 5, 1), shape(5, 0),
		record{}.chunk("LAYR", record{}.ints(1).dictionary("_hidden", "1").ints(-1)), record{}.chunk("rCAM", record("skipped"))))
	// Rotation 17 takes (x, y, z) to (-y, x, z).
	if r.Count() != 2 || !r.Contains(geom.V(80.5, 11.5, 30.5)) || !r.Contains(geom.V(100.5, -0.5, -1.5)) {
		t.Fatalf("%d voxels in %v", r.Count(), r.Bounds())
	}
}

func TestDamage(t *testing.T) {
	doubling := slices.Clone(dot)
	for id := range 60 {
		doubling = append(doubling, group(id, id+1, id+1)...)
	}
	for words, data := range map[string][]byte{
		"not a MagicaVoxel": []byte("RIFF"),
		"no model":          fileOf(),
		"outside its model": fileOf(modelChunks([3]int{1, 1, 1}, 0, 1, 0, 1)),
		"cannot have":       fileOf(modelChunks([3]int{-1, 1, 1})),
		"no SIZE":           fileOf(dot[24:]),
		"at byte 44":        fileOf(dot[:24], record{}.chunk("XYZI", record{}.ints(1<<30))),
		"contains itself":   fileOf(dot, group(0, 1), group(1, 0)),
		"missing":           fileOf(dot, group(0, 1)),
		"only 1":            fileOf(dot, shape(0, 1)),
		"not a rotation":    fileOf(dot, transform(0, 1, 0, "_r", "5"), shape(1, 0)),
		"translation":       fileOf(dot, transform(0, 1, 0, "_t", "1 2"), shape(1, 0)),
		"apart":             fileOf(dot, group(0, 1, 2), transform(1, 2, 0, "_t", "2000000000 0 0"), shape(2, 0)),
		"limit":             fileOf(doubling, shape(60, 0)),
		"not a number":      fileOf(dot, record{}.chunk("MATL", record{}.ints(2).dictionary("_type", "_metal", "_rough", "x"))),
	} {
		reader.Refuses(t, data, words)
	}
	reader.RefusesEveryPrefix(t, fileOf(dot, transform(0, 1, 0), shape(1, 0)))
}

func FuzzRead(f *testing.F) {
	reader.Fuzz(f, fileOf(dot), fileOf(dot, transform(0, 1, 0, "_r", "17", "_t", "1 2 3"), group(1, 2, 2), shape(2, 0),
		record{}.chunk("MATL", record{}.ints(2).dictionary("_type", "_glass", "_ior", "0.3"))))
}
