package convex

import (
	"context"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/polygon"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
)

// cover is a set of convex pieces that lie in a solid and together hold all of its surface. Their
// vertices are the solid's own, so no rounding comes between neighbours.
type cover struct {
	// A flat piece has vertices but no triangles.
	pieces []*geom.Mesh
	// hollow says that the pieces may leave out some of the inside.
	hollow bool
	// anchors has a point on each shell.
	anchors []geom.Vec3
}

func coverOf(ctx context.Context, m *geom.Mesh) (cover, error) {
	s := newSurface(m)
	c := cover{anchors: s.shellPoints()}
	if columns := s.columns(); columns != nil {
		for _, points := range columns {
			piece, err := Hull(ctx, points)
			if err != nil {
				return cover{}, err
			}
			if len(piece.Triangles) == 0 {
				piece.Vertices = points
			}
			c.pieces = append(c.pieces, piece)
		}
		return c, nil
	}
	c.hollow = true
	patches, err := s.patches(ctx)
	for _, p := range patches {
		c.pieces = append(c.pieces, p.hull)
	}
	return c, err
}

// surface is a closed mesh seen as convex polygons.
type surface struct {
	mesh  *geom.Mesh
	faces []face
	// slack is the distance within which rounding may have moved a vertex off a plane.
	slack float64
}

type face struct {
	corners []uint32
	// neighbours gives the face across the edge after each corner.
	neighbours []int32
	plane      geom.Plane
	bounds     geom.Box
	area       float64
}

func newSurface(m *geom.Mesh) *surface {
	bounds := m.Bounds()
	s := &surface{mesh: m, slack: tolerance.Plane.Of(bounds)}
	planes := make([]geom.Plane, len(m.Triangles))
	for i := range planes {
		planes[i] = geom.PlaneThrough(m.Triangle(i))
	}
	twins := polygon.Twins(m.Triangles)
	flat := slices.Clone(twins)
	for side, twin := range twins {
		if twin == none {
			continue
		}
		plane, opposite := planes[side/3], m.Vertices[m.Triangles[twin/3][(twin+2)%3]]
		if !(math.Abs(plane.Distance(opposite)) <= s.slack && plane.Normal.Dot(planes[twin/3].Normal) > 1-tolerance.Strict) {
			flat[side], flat[twin] = none, none
		}
	}
	polygons := polygon.MergeConvex(m.Triangles, flat, func(t int32, a, b, c uint32) bool {
		in, out := m.Vertices[b].Sub(m.Vertices[a]), m.Vertices[c].Sub(m.Vertices[b])
		bend, errorBound := in.Cross(out).Dot(planes[t].Normal), s.slack*min(in.Len(), out.Len())
		return bend > errorBound || bend >= -errorBound && in.Dot(out) > 0
	})
	faceOf := make([]int32, len(twins))
	for i, sides := range polygons {
		for _, side := range sides {
			faceOf[side] = int32(i)
		}
	}
	for _, sides := range polygons {
		f := face{bounds: geom.BoxOf()}
		var normal geom.Vec3
		origin := m.Vertices[m.Triangles[sides[0]/3][sides[0]%3]]
		for _, side := range sides {
			from, to := m.Triangles[side/3][side%3], m.Triangles[side/3][(side+1)%3]
			f.corners, f.bounds = append(f.corners, from), f.bounds.Extend(m.Vertices[from])
			normal = normal.Add(m.Vertices[from].Sub(origin).Cross(m.Vertices[to].Sub(origin)))
			f.neighbours = append(f.neighbours, faceOf[max(0, twins[side])])
		}
		f.area, f.plane = normal.Len()/2, geom.Plane{Normal: normal.Unit(), Offset: normal.Unit().Dot(origin)}
		s.faces = append(s.faces, f)
	}
	return s
}

func (s *surface) points(corners []uint32) []geom.Vec3 {
	points := make([]geom.Vec3, len(corners))
	for i, v := range corners {
		points[i] = s.mesh.Vertices[v]
	}
	return points
}

// shellPoints returns a vertex of each connected part of the surface.
func (s *surface) shellPoints() (points []geom.Vec3) {
	seen := make([]bool, len(s.faces))
	for first := range s.faces {
		if !seen[first] {
			points = append(points, s.mesh.Vertices[s.faces[first].corners[0]])
		}
		for stack := []int32{int32(first)}; len(stack) > 0; {
			f := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			if !seen[f] {
				seen[f], stack = true, append(stack, s.faces[f].neighbours...)
			}
		}
	}
	return points
}

// columns returns the corners of convex columns that fill the solid, if it is a prism along an axis.
func (s *surface) columns() [][]geom.Vec3 {
	bounds := s.mesh.Bounds()
	for axis := range 3 {
		low, high := bounds.Min.At(axis), bounds.Max.At(axis)
		var columns [][]geom.Vec3
		if !slices.ContainsFunc(s.faces, func(f face) bool {
			if f.bounds.Min.At(axis) == high {
				top := s.points(f.corners)
				for _, p := range top {
					top = append(top, p.With(axis, low))
				}
				columns = append(columns, top)
				return false
			}
			return f.bounds.Max.At(axis) != low && math.Abs(f.plane.Normal.At(axis))*(high-low) > s.slack
		}) {
			return columns
		}
	}
	return nil
}
