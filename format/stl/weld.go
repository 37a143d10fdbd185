package stl

import (
	"encoding/binary"
	"math"
	"math/bits"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/input"
)

// weld returns the mesh of binary records, as [geom.Mesh.Weld] would. A vertex is stored about six
// times, so comparing the stored bits saves making six times too many and then merging them.
func weld(file *input.File, records []byte) (*geom.Mesh, error) {
	mesh := &geom.Mesh{Triangles: make([][3]uint32, len(records)/recordSize)}
	set := pointSet{points: make([]point, 0, len(mesh.Triangles)/2+8)}
	set.resize(cap(set.points))
	for i := range mesh.Triangles {
		if i%input.PollInterval == 0 && file.Err() != nil {
			return nil, file.Err()
		}
		record := (*[recordSize]byte)(records[i*recordSize:])
		mesh.Triangles[i] = [3]uint32{set.add((*[12]byte)(record[12:])), set.add((*[12]byte)(record[24:])), set.add((*[12]byte)(record[36:]))}
	}
	mesh.Vertices = make([]geom.Vec3, len(set.points))
	for i, p := range set.points {
		mesh.Vertices[i] = geom.VecFrom([3]float32{math.Float32frombits(p.x), math.Float32frombits(p.y), math.Float32frombits(p.z)})
	}
	return mesh, nil
}

// point is the bits of three float32.
type point struct{ x, y, z uint32 }

func (p point) hash() uint64 {
	high, low := bits.Mul64(uint64(p.x)<<32|uint64(p.y)^0x2545f491, 0x9e3779b97f4a7c15)
	high, low = bits.Mul64(high^low^uint64(p.z), 0xd6e8feb86659fd93)
	return high ^ low
}

// pointSet is a hash set with open addressing, at most half full.
type pointSet struct {
	points []point
	slots  []uint32 // an index in points plus one, or 0
}

// resize makes room for more than count points.
func (s *pointSet) resize(count int) {
	s.slots = make([]uint32, 2<<bits.Len(uint(count)))
	mask := uint64(len(s.slots) - 1)
	for i, p := range s.points {
		at := p.hash() & mask
		for s.slots[at] != 0 {
			at = (at + 1) & mask
		}
		s.slots[at] = uint32(i + 1)
	}
}

// add returns the index of a stored point.
func (s *pointSet) add(stored *[12]byte) uint32 {
	p := point{coordinate(stored[:]), coordinate(stored[4:]), coordinate(stored[8:])}
	mask := uint64(len(s.slots) - 1)
	at := p.hash() & mask
	for ; s.slots[at] != 0; at = (at + 1) & mask {
		if index := s.slots[at] - 1; s.points[index] == p {
			return index
		}
	}
	s.points = append(s.points, p)
	s.slots[at] = uint32(len(s.points))
	if 2*len(s.points) >= len(s.slots) {
		s.resize(len(s.points))
	}
	return uint32(len(s.points) - 1)
}

// coordinate turns -0 into 0.
func coordinate(stored []byte) uint32 {
	if raw := binary.LittleEndian.Uint32(stored); raw != 1<<31 {
		return raw
	}
	return 0
}
