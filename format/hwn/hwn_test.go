package hwn

import (
	"bytes"
	"context"
	"encoding/binary"
	"hash/crc32"
	"io"
	"os"
	"slices"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/testutil/voxeltest"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/octree"
)

var reader voxeltest.Reader = func(r io.Reader) (*octree.Region, error) { return Read(context.Background(), r) }

var brass = &material.Material{Name: "brass", Color: material.RGB(0.9, 0.6, 0.2), Metallic: 1, Roughness: 0.3,
	Specular: 0.5, Transmission: 0.25, IOR: 1.4, Transparency: 0.125, Emission: material.RGB(1, 2, 3)}

func sealed(content []byte) []byte {
	return binary.LittleEndian.AppendUint32(slices.Clone(content), crc32.ChecksumIEEE(content))
}

func sampleOfVersion1(t testing.TB) []byte {
	data, err := os.ReadFile("testdata/version1.hwn")
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestVersion1KeepsOpening(t *testing.T) {
	r := reader.Read(t, sampleOfVersion1(t))
	if want := (octree.Grid{Origin: geom.V(-1, 2, 0.5), Voxel: 0.25, Depth: 2}); r.Grid() != want {
		t.Fatalf("grid %v", r.Grid())
	}
	if r.DFExpression() != "GBGWWWWWBWWWWWWWW" || r.Voxel(0, 0, 0).Material != nil || *r.Voxel(3, 0, 1).Material != *brass {
		t.Fatalf("got %s of %v", r.DFExpression(), r.Materials())
	}
}

func TestRoundTrip(t *testing.T) {
	for depth := range 8 {
		for _, materials := range [][]*material.Material{{nil}, {brass}, {brass, nil, material.New(material.Gray(0.3))}} {
			r := voxeltest.Sample(t, octree.Grid{Origin: geom.V(0.1, -7, 1e-9), Voxel: 1.0 / 3, Depth: depth}, materials...)
			data := voxeltest.Bytes(t, Write, r)
			back := reader.Read(t, data)
			voxeltest.Same(t, back, r)
			if back.Grid() != r.Grid() {
				t.Fatalf("grid %v, want %v", back.Grid(), r.Grid())
			}
			if nodes := r.Stats().Nodes; depth == 7 && len(data) > nodes/6 { // OctoMap takes nodes/4, without materials
				t.Fatalf("%d bytes for %d nodes", len(data), nodes)
			}
		}
	}
}

func TestDamage(t *testing.T) {
	data := sampleOfVersion1(t)
	reader.RefusesEveryPrefix(t, data)
	for bit := range 8 * len(data) {
		flipped := slices.Clone(data)
		flipped[bit/8] ^= 1 << (bit % 8)
		reader.Refuses(t, flipped, "")
	}
	content := data[:len(data)-4]
	for length := len(Signature) + 4; length < len(content); length++ {
		reader.Refuses(t, sealed(content[:length]), "too soon")
	}
	reader.Refuses(t, bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n")), "as text")
	reader.Refuses(t, sealed(slices.Concat(content, []byte{0})), "left over")
	content[len(Signature)] = version + 1
	reader.Refuses(t, sealed(content), "newer")
}

func FuzzRead(f *testing.F) {
	// The checksum is added, or hardly any input would get past it.
	data := sampleOfVersion1(f)
	voxeltest.Reader(func(r io.Reader) (*octree.Region, error) {
		content, _ := io.ReadAll(r)
		return reader(bytes.NewReader(sealed(content)))
	}).Fuzz(f, data[:len(data)-4])
}
