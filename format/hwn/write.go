// Package hwn reads and writes Hewn's own voxel files, which hold a region octree exactly, with its
// grid and materials. They are compact, versioned and checksummed; docs/reference/formats.md gives the layout.
package hwn

import (
	"bytes"
	"compress/flate"
	"encoding/binary"
	"hash/crc32"
	"io"
	"math"

	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/octree"
)

// Signature is how every .hwn file starts. A transfer that treats the file as text changes it.
const Signature = "\x89HWN\r\n\x1a\n"

// version is the one that Write writes. Read reads it and all before it.
const version = 1

// numbersOf lists the fields of a material in the order of the file.
func numbersOf(m *material.Material) []*float64 {
	return []*float64{&m.Color.R, &m.Color.G, &m.Color.B, &m.Metallic, &m.Roughness, &m.Specular,
		&m.Transmission, &m.IOR, &m.Transparency, &m.Emission.R, &m.Emission.G, &m.Emission.B}
}

// Write writes a region. A material's Texture, Pattern and TintDepth are left out.
func Write(w io.Writer, r *octree.Region) error {
	order, grid, materials := binary.LittleEndian, r.Grid(), r.Materials()
	data := order.AppendUint32([]byte(Signature), version)
	for _, v := range []float64{grid.Origin.X, grid.Origin.Y, grid.Origin.Z, grid.Voxel} {
		data = order.AppendUint64(data, math.Float64bits(v))
	}
	data = order.AppendUint32(append(data, byte(grid.Depth)), uint32(len(materials)))
	for _, m := range materials {
		if m == nil {
			data = append(data, 0)
			continue
		}
		data = append(order.AppendUint32(append(data, 1), uint32(len(m.Name))), m.Name...)
		for _, v := range numbersOf(m) {
			data = order.AppendUint64(data, math.Float64bits(*v))
		}
	}
	for _, section := range encodeTree(r, materials) {
		var packed bytes.Buffer
		packer, err := flate.NewWriter(&packed, flate.DefaultCompression)
		if err != nil {
			return err
		}
		_, _ = packer.Write(section) // a buffer cannot fail
		_ = packer.Close()
		data = append(order.AppendUint64(data, uint64(packed.Len())), packed.Bytes()...)
	}
	_, err := w.Write(order.AppendUint32(data, crc32.ChecksumIEEE(data)))
	return err
}

// encodeTree returns the shape of the tree and the materials of its solid leaves. The root is stored
// as the only child of a branch above it.
func encodeTree(r *octree.Region, materials []*material.Material) [2][]byte {
	indices := make(map[*material.Material]uint64, len(materials))
	for i, m := range materials {
		indices[m] = uint64(i)
	}
	shape, paints := []byte{0, 0}, []byte(nil)
	// On each level: where the parent's masks start, and the bit of the next child.
	var parents [octree.MaxDepth + 1]struct {
		at  int
		bit byte
	}
	parents[0].bit = 1
	for block, leaf := range r.Preorder() {
		level := r.Grid().Level(block.Cell)
		parent := &parents[level]
		switch {
		case !leaf:
			shape[parent.at+1] |= parent.bit
			parents[level+1].at, parents[level+1].bit = len(shape), 1
			shape = append(shape, 0)
			if block.Size > 2 {
				shape = append(shape, 0)
			}
		case block.Solid:
			shape[parent.at] |= parent.bit
			if len(materials) > 1 {
				paints = binary.AppendUvarint(paints, indices[block.Material])
			}
		}
		parent.bit <<= 1
	}
	return [2][]byte{shape, paints}
}
