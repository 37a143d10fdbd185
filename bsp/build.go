package bsp

import (
	"cmp"
	"context"
	"slices"

	"github.com/hewn3d/hewn/bsp/internal/poly"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/material"
)

// source is a face of the model being converted.
type source struct {
	triangle [3]geom.Vec3 // unset for the face of a convex solid
	material *material.Material
}

// fragment is the part of a face that lies in a cell.
type fragment struct {
	poly.Polygon
	source *source
	area   float64
}

func largerFirst(f, g fragment) int { return cmp.Compare(g.area, f.area) }

// divide cuts fragments by a plane.
func divide(all []fragment, plane *poly.Plane) (back, front, within []fragment) {
	if len(all) == 0 {
		return nil, nil, nil
	}
	room := min(len(all), len(all)*5/8+4)
	back, front = make([]fragment, 0, room), make([]fragment, 0, room)
	for _, f := range all {
		switch behind, ahead, place := f.Split(plane); place {
		case poly.Back:
			back = append(back, f)
		case poly.Front:
			front = append(front, f)
		case poly.Within:
			within = append(within, f)
		default:
			back = append(back, fragment{behind, f.source, behind.Area()})
			front = append(front, fragment{ahead, f.source, ahead.Area()})
		}
	}
	return back, front, within
}

// region is a cell that is still to be made into a tree.
type region struct {
	cell    poly.Cell
	faces   []fragment // the surface inside the cell
	decals  []fragment // faces on its border that paint does not cover
	paint   *paint
	witness witness
	// behindFace says that the cell lies behind a face in the plane that last cut it. That decides a
	// cell without a witness.
	behindFace bool
	// share is the part of the workers that the region may keep busy.
	share float64
}

// builder turns faces into a tree.
type builder struct {
	ctx     context.Context
	options Options
	painted bool
}

func (b *builder) whole(bounds geom.Box, faces []fragment) *region {
	r := &region{cell: around(bounds), faces: faces, share: 1}
	if b.painted {
		r.paint = &paint{body: faces[0].source.material}
	}
	return r
}

// build returns the tree of a region, which it uses up. Once the context ends the tree is unfinished.
func (b *builder) build(r *region) *node {
	if len(r.faces) == 0 {
		if r.witness.known && r.witness.winding > 0 || !r.witness.known && r.behindFace {
			return decorate(r.decals, r.paint)
		}
		return emptyLeaf
	}
	if len(r.faces) > 64 && b.ctx.Err() != nil {
		return emptyLeaf
	}
	plane := r.faces[0].Plane
	if !b.options.FirstFace {
		plane = cheapestPlane(r.cell, r.faces)
	}
	sides, ok := b.split(r, plane)
	if !ok {
		plane = slices.MinFunc(r.faces, largerFirst).Plane
		sides, _ = b.split(r, plane)
	}
	worthSharing := min(len(sides[0].faces), len(sides[1].faces)) > 500
	share := r.share
	*r = region{}
	back, front := both(b.ctx, worthSharing, share, func(side int, share float64) *node {
		sides[side].share = share
		return b.build(&sides[side])
	})
	if back == nil || front == nil {
		return emptyLeaf
	}
	return branch(plane, back, front)
}

// both returns do(0) and do(1), at once if that is worthwhile and workers may be idle. A call that the
// context's end prevents gives the zero value.
func both[T any](ctx context.Context, worthwhile bool, share float64, do func(side int, share float64) T) (back, front T) {
	if !worthwhile || share*float64(parallel.Workers(ctx)) <= 1 {
		return do(0, share), do(1, share)
	}
	var results [2]T
	// The only failure is the context's end, which callers see for themselves.
	_ = parallel.For(ctx, 2, func(_, side int) error {
		results[side] = do(side, share/2)
		return nil
	})
	return results[0], results[1]
}

// split returns the regions behind and in front of a plane. It fails if one would be left with no way
// to tell whether it is solid, which cannot happen with the plane of a face.
func (b *builder) split(r *region, plane *poly.Plane) (sides *[2]region, ok bool) {
	sides = new([2]region)
	back, front := &sides[0], &sides[1]
	back.cell, front.cell = r.cell.Split(plane)
	if back.cell == nil || front.cell == nil {
		return nil, false
	}
	var within []fragment
	back.faces, front.faces, within = divide(r.faces, plane)
	back.decals, front.decals, _ = divide(r.decals, plane)
	for i := range sides {
		side := &sides[i]
		side.witness, side.paint = r.witness.into(side.cell, r.faces), r.paint
		if len(side.faces) == 0 && len(within) == 0 && !side.witness.known {
			return nil, false
		}
	}
	for _, face := range within {
		side := back
		if face.Facing().Normal.Dot(plane.Normal) < 0 {
			side = front
		}
		switch m := face.source.material; {
		case !b.painted:
		case !side.behindFace:
			side.paint = side.paint.with(plane, m)
		case m != side.paint.material:
			side.decals = append(side.decals, face)
		}
		side.behindFace = true
	}
	return sides, true
}
