package geom

import (
	"math"
	"math/bits"
)

// Weld returns m with vertices at exactly the same position merged and unused ones dropped. Vertices
// are numbered in order of first use. Every triangle keeps its index, even if it has no area.
func (m *Mesh) Weld() *Mesh {
	welded := *m
	welded.Triangles = make([][3]uint32, len(m.Triangles))
	set := newPointSet(min(len(m.Vertices), len(m.Triangles)/2+8))
	renamed := make([]uint32, len(m.Vertices)) // the new index plus one
	for i, t := range m.Triangles {
		for k, v := range t {
			if renamed[v] == 0 {
				renamed[v] = set.add(m.Vertices[v])
			}
			welded.Triangles[i][k] = renamed[v] - 1
		}
	}
	welded.Vertices = set.points
	return &welded
}

// pointSet is a hash set with open addressing, at most half full.
type pointSet struct {
	points []Vec3
	slots  []uint32 // an index in points plus one, or 0
}

func newPointSet(expected int) *pointSet {
	return &pointSet{make([]Vec3, 0, expected), make([]uint32, 4<<bits.Len(uint(expected/2+1)))}
}

// add returns one more than the index of p.
func (s *pointSet) add(p Vec3) uint32 {
	p = p.Add(Vec3{}) // turns -0 into 0
	slot := s.find(p)
	if *slot != 0 {
		return *slot
	}
	s.points = append(s.points, p)
	*slot = uint32(len(s.points))
	if 2*len(s.points) > len(s.slots) {
		s.slots = make([]uint32, 4*len(s.slots))
		for i, q := range s.points {
			*s.find(q) = uint32(i + 1)
		}
	}
	return uint32(len(s.points))
}

func (s *pointSet) find(p Vec3) *uint32 {
	hash := mix(mix(mix(0, p.X), p.Y), p.Z)
	for mask := uint64(len(s.slots) - 1); ; hash++ {
		if slot := &s.slots[hash&mask]; *slot == 0 || s.points[*slot-1] == p {
			return slot
		}
	}
}

func mix(hash uint64, x float64) uint64 {
	high, low := bits.Mul64(hash^math.Float64bits(x)^0xa0761d6478bd642f, 0x9e3779b97f4a7c15)
	return high ^ low
}
