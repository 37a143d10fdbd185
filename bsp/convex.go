package bsp

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/hewn3d/hewn/bsp/internal/poly"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/material"
)

// greatest is the largest coordinate accepted. Far beyond it, products would overflow.
const greatest = 1e30

// ErrUnbounded is the error of [Convex] for sides that do not close around a solid.
var ErrUnbounded = errors.New("the sides do not enclose a bounded solid")

// Side is a halfspace that bounds a convex solid.
type Side struct {
	// Plane has its normal pointing out of the solid.
	Plane geom.Plane
	// Through gives the plane instead, if its normal is zero: three points that it holds exactly,
	// counter-clockwise when seen from outside.
	Through [3]geom.Vec3
	// Material is that of the side's face. It may be nil.
	Material *material.Material
}

func (s Side) exact() (*poly.Plane, error) {
	if normal := s.Plane.Normal; normal != (geom.Vec3{}) {
		if !normal.IsFinite() || !(max(s.Plane.Offset, -s.Plane.Offset)/normal.MaxAbs() <= greatest) {
			return nil, fmt.Errorf("its plane is not finite, or lies beyond %g", greatest)
		}
		return poly.NewPlane(s.Plane), nil
	}
	if !(tolerance.Magnitude(geom.BoxOf(s.Through[:]...)) <= greatest) {
		return nil, fmt.Errorf("its points are not finite, or lie beyond %g", greatest)
	}
	if plane := poly.PlaneThrough(s.Through[0], s.Through[1], s.Through[2]); plane != nil {
		return plane, nil
	}
	return nil, errors.New("it has no normal, and its three points are in line")
}

// Box returns an axis-aligned box whose faces have the material m, which may be nil. A box without
// volume gives the empty solid.
func Box(box geom.Box, m *material.Material) (*Solid, error) {
	sides := make([]Side, 0, 6)
	for axis := range 3 {
		normal := geom.Vec3{}.With(axis, 1)
		sides = append(sides,
			Side{Plane: geom.Plane{Normal: normal, Offset: box.Max.At(axis)}, Material: m},
			Side{Plane: geom.Plane{Normal: normal.Neg(), Offset: -box.Min.At(axis)}, Material: m})
	}
	return Convex(sides...)
}

var everywhere = poly.BoxCell(geom.Box{}.Grow(4 * greatest))

// Convex returns the points that lie within all the sides: a brush. Sides that do not touch the result
// are ignored, and sides that leave no volume give the empty solid.
func Convex(sides ...Side) (*Solid, error) {
	sources, painted := make(map[*poly.Plane]*source, len(sides)), false
	cell := everywhere
	for i, side := range sides {
		plane, err := side.exact()
		if err != nil {
			return nil, fmt.Errorf("side %d: %w", i+1, err)
		}
		sources[plane], painted = &source{material: side.Material}, painted || side.Material != nil
		if cell != nil {
			cell, _ = cell.Split(plane)
		}
	}
	if cell == nil {
		return &Solid{}, nil
	}
	faces := make([]fragment, len(cell))
	for i, face := range cell {
		faces[i] = (fragment{face, sources[face.Plane], face.Area()})
		if faces[i].source == nil {
			return nil, ErrUnbounded
		}
	}
	b, bounds := builder{ctx: context.Background(), painted: painted}, cell.Bounds()
	const longestChain = 16
	if len(faces) > longestChain {
		return newSolid(b.build(b.whole(bounds, faces)), bounds), nil
	}
	// A large face sends the most queries away, so the largest go on top.
	slices.SortStableFunc(faces, func(f, g fragment) int { return -largerFirst(f, g) })
	var p *paint
	for _, face := range faces {
		if painted {
			p = p.with(face.Plane, face.source.material)
		}
	}
	root := leaf(true, p)
	for _, face := range faces {
		root = branch(face.Plane, root, emptyLeaf)
	}
	return newSolid(root, bounds), nil
}
