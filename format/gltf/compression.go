package gltf

import (
	"encoding/binary"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/hewn3d/hewn/format/gltf/internal/draco"
	"github.com/hewn3d/hewn/format/gltf/internal/meshopt"
)

// meshoptView tells where the compressed form of a buffer view is.
type meshoptView struct {
	meshopt.Layout
	Buffer     int   `json:"buffer"`
	ByteOffset int64 `json:"byteOffset"`
	ByteLength int64 `json:"byteLength"`
}

// dracoPrimitive tells where the compressed form of a primitive is, and the IDs of its attributes there.
type dracoPrimitive struct {
	BufferView int            `json:"bufferView"`
	Attributes map[string]int `json:"attributes"`
}

// expandView returns the content of a compressed buffer view.
func (r *reader) expandView(index int, v *meshoptView) ([]byte, error) {
	return remember(r.expanded, index, func() ([]byte, error) {
		data, err := r.slice(index, v.Buffer, v.ByteOffset, v.ByteLength)
		if err != nil {
			return nil, err
		}
		data, err = meshopt.Decode(r.file, data, v.Layout)
		if err != nil {
			return nil, fmt.Errorf("buffer view %d: %w", index, err)
		}
		r.stored += int64(len(data))
		return data, nil
	})
}

// expandPrimitive returns a compressed primitive as one of triangles, whose arrays are decoded already.
// Primitives may share accessors that stand for different data, so the arrays get indices of their own.
func (r *reader) expandPrimitive(p primitive) (primitive, error) {
	packed := p.Extensions.Draco
	mesh, err := remember(r.dracoMeshes, packed.BufferView, func() (*draco.Mesh, error) {
		data, _, err := r.view(packed.BufferView)
		if err != nil {
			return nil, err
		}
		mesh, err := draco.Decode(r.file, data)
		if err == nil {
			r.stored += 2 * int64(len(mesh.Corners))
		}
		return mesh, err
	})
	if err != nil {
		return p, err
	}
	indices, err := r.addArray(typeUint32, len(mesh.Corners), 1, func(i, _ int) uint32 { return uint32(mesh.Corners[i]) })
	if err != nil {
		return p, err
	}
	p.Indices = &indices
	p.Attributes = maps.Clone(p.Attributes)
	for _, name := range slices.Sorted(maps.Keys(p.Attributes)) {
		id, isPacked := packed.Attributes[name]
		if !isPacked {
			continue
		}
		source, err := entry(r.Accessors, p.Attributes[name], "accessor")
		if err != nil {
			return p, err
		}
		values := mesh.Attributes[id]
		if values == nil {
			return p, fmt.Errorf("the Draco data has no attribute %d", id)
		}
		full := 1.0
		if source.Normalized {
			full = max(1, fullScales[source.ComponentType])
		}
		p.Attributes[name], err = r.addArray(typeFloat32, mesh.Points, values.Width, func(i, k int) uint32 {
			return math.Float32bits(float32(values.At(i, k) / full))
		})
		if err != nil {
			return p, err
		}
	}
	return p, nil
}

// fullScales are the integers that mean 1 where they are normalized.
var fullScales = map[int]float64{typeInt8: math.MaxInt8, typeUint8: math.MaxUint8, typeInt16: math.MaxInt16, typeUint16: math.MaxUint16}

// addArray adds an accessor whose components have four bytes, and returns its index.
func (r *reader) addArray(kind, count, width int, bits func(i, k int) uint32) (int, error) {
	const size = 4
	if err := r.file.Reserve(size * int64(count) * int64(width)); err != nil {
		return 0, err
	}
	a := &array{data: make([]byte, 0, size*count*width), count: count, width: width, stride: size * width, size: size, kind: kind}
	for i := range count {
		for k := range width {
			a.data = binary.LittleEndian.AppendUint32(a.data, bits(i, k))
		}
	}
	r.arrays[len(r.Accessors)] = a
	r.Accessors = append(r.Accessors, accessor{})
	return len(r.Accessors) - 1, nil
}
