package brep

import (
	"context"

	"github.com/hewn3d/hewn/internal/geometry/halfedge"
	"github.com/hewn3d/hewn/internal/geometry/mend"
)

// NumShells returns the number of connected surfaces: one for each part, and one for each cavity.
func (s *Solid) NumShells() int {
	_, count := halfedge.Connect(s.stored().Triangles, len(s.stored().Vertices), nil, 0).Number()
	return count
}

// Genus returns the number of handles, or through holes, summed over the shells.
func (s *Solid) Genus() int {
	return s.NumShells() - (len(s.stored().Vertices)-len(s.stored().Triangles)/2)/2
}

// Parts returns the connected pieces of s, each with its cavities, from the largest outer shell
// down. Pieces that only touch at an edge or a point are separate.
func (s *Solid) Parts() []*Solid {
	var parts []*Solid
	names := make([]uint32, len(s.stored().Vertices))
	for _, triangles := range mend.Parts(s.stored()) {
		m := halfedge.Pick(s.stored(), triangles)
		halfedge.DropUnused(m, names)
		parts = append(parts, s.with(m))
	}
	return parts
}

// United returns s with a boundary that does not meet itself: shells that overlap or touch become one, and
// what is buried goes. That is s itself unless it comes from such a mesh.
func (s *Solid) United(ctx context.Context) (*Solid, error) {
	if known := s.united.Load(); known != nil {
		return known, nil
	}
	m, err := mend.Unite(ctx, s.body())
	if err != nil {
		return nil, err
	}
	united := s
	if m != s.stored() {
		united = newSolid(m, false)
	}
	s.united.Store(united)
	return united, nil
}
