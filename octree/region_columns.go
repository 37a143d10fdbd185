package octree

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/geometry/triangle"
	"github.com/hewn3d/hewn/material"
)

// columnIndex finds the triangles above a point. It lists them by the squares of a grid in the XY
// plane that their shadows touch.
type columnIndex struct {
	mesh          *geom.Mesh
	origin, scale geom.Vec2
	side          int
	starts        []uint32 // of each square's part of triangles
	triangles     []uint32
}

func newColumnIndex(mesh *geom.Mesh) *columnIndex {
	x := &columnIndex{mesh: mesh}
	bounds, entries := mesh.Bounds(), 0
	for x.side = min(2*int(math.Sqrt(float64(len(mesh.Triangles))))+1, 2048); ; x.side /= 2 {
		perUnit := func(length float64) float64 { return float64(x.side) / max(length, 1) }
		x.origin, x.scale = bounds.Min.XY(), geom.V2(perUnit(bounds.Size().X), perUnit(bounds.Size().Y))
		entries = 0
		x.eachRow(func(_ uint32, from, to int) { entries += to - from + 1 })
		if entries <= 24*len(mesh.Triangles)+1<<20 { // many long slivers get a coarser grid
			break
		}
	}
	x.starts, x.triangles = make([]uint32, x.side*x.side+1), make([]uint32, entries)
	x.eachRow(func(_ uint32, from, to int) {
		for square := from; square <= to; square++ {
			x.starts[square]++
		}
	})
	for i := 1; i < len(x.starts); i++ {
		x.starts[i] += x.starts[i-1]
	}
	x.eachRow(func(triangle uint32, from, to int) {
		for square := from; square <= to; square++ {
			x.starts[square]--
			x.triangles[x.starts[square]] = triangle
		}
	})
	return x
}

func (x *columnIndex) toSquares(p geom.Vec3) geom.Vec2 {
	return geom.V2((p.X-x.origin.X)*x.scale.X, (p.Y-x.origin.Y)*x.scale.Y)
}

func (x *columnIndex) clamp(u float64) int { return int(min(max(u, 0), float64(x.side-1))) }

// eachRow visits, for each triangle and each row of the grid, the squares that its shadow touches.
func (x *columnIndex) eachRow(visit func(triangle uint32, from, to int)) {
	const margin = tolerance.Typed // of a square
	for i := range x.mesh.Triangles {
		a, b, c := x.mesh.Triangle(i)
		if geom.Orient2D(a.XY(), b.XY(), c.XY()) == 0 {
			continue
		}
		corners := [3]geom.Vec2{x.toSquares(a), x.toSquares(b), x.toSquares(c)}
		bottom, top := triangle.Range(corners[0].Y, corners[1].Y, corners[2].Y, margin)
		for row := x.clamp(bottom); row <= x.clamp(top); row++ {
			left, right := math.Inf(1), math.Inf(-1)
			low, high := float64(row)-margin, float64(row+1)+margin
			for k, p := range corners {
				if low <= p.Y && p.Y <= high {
					left, right = min(left, p.X), max(right, p.X)
				}
				q := corners[(k+1)%3]
				for _, y := range [2]float64{low, high} {
					if (p.Y < y) != (q.Y < y) {
						u := p.X + (q.X-p.X)*((y-p.Y)/(q.Y-p.Y))
						left, right = min(left, u), max(right, u)
					}
				}
			}
			if left <= right {
				visit(uint32(i), row*x.side+x.clamp(left-margin), row*x.side+x.clamp(right+margin))
			}
		}
	}
}

func (x *columnIndex) near(p geom.Vec3) []uint32 {
	if len(x.triangles) == 0 {
		return nil
	}
	u := x.toSquares(p)
	square := x.clamp(u.Y)*x.side + x.clamp(u.X)
	return x.triangles[x.starts[square]:x.starts[square+1]]
}

// winding returns how often a closed mesh wraps around p.
func (x *columnIndex) winding(p geom.Vec3) (winding int) {
	for _, triangle := range x.near(p) {
		winding += x.passage(triangle, p)
	}
	return winding
}

// passage returns what a triangle adds to the winding number of p.
func (x *columnIndex) passage(index uint32, p geom.Vec3) int {
	a, b, c := x.mesh.Triangle(int(index))
	return triangle.Winding(a, b, c, p)
}

// materialAbove returns the material of the first triangle straight above p.
func (x *columnIndex) materialAbove(p geom.Vec3) (m *material.Material) {
	nearest := math.Inf(1)
	for _, triangle := range x.near(p) {
		if x.passage(triangle, p) != 0 {
			a, b, c := x.mesh.Triangle(int(triangle))
			normal := b.Sub(a).Cross(c.Sub(a))
			if height := normal.Dot(a.Sub(p)) / normal.Z; height < nearest {
				nearest, m = height, x.mesh.Material(int(triangle))
			}
		}
	}
	return m
}
