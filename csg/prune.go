package csg

import (
	"context"
	"errors"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/internal/solid/primitive"
	"github.com/hewn3d/hewn/internal/solid/prune"
)

// Contains reports whether p is inside s. On a face of one of its primitives the answer is either.
// The first query on a solid prepares it, and later ones are quick.
func Contains(ctx context.Context, s Solid, p geom.Vec3) (bool, error) {
	model, err := prune.Of(ctx, graph.Of(s), 0)
	return err == nil && model.Root != nil && model.Contains(model.Root, p), err
}

// Prune returns a solid that has the shape of s within a finite cell, made of only those primitives
// whose surfaces may pass through it. Outside the cell it may be anything. It is the empty solid if s
// plainly misses the cell, and the cell itself if s plainly fills it.
func Prune(ctx context.Context, s Solid, cell geom.Box) (Solid, error) {
	if !cell.IsFinite() {
		return Solid{}, errors.New("a solid can be pruned only to a finite cell")
	}
	model, err := prune.Of(ctx, graph.Of(s), 0)
	if err != nil || model.Root == nil {
		return Solid{}, err
	}
	filled := Box(cell.Min, cell.Max).WithMaterial(model.MaterialAt(cell.Center()))
	switch expr, cover := model.Prune(nil, model.Root, cell); cover {
	case primitive.Empty:
		return Solid{}, nil
	case primitive.Full:
		return filled, nil
	default:
		pruned, inverted := rebuild(model, expr)
		if inverted {
			return Difference(filled, pruned), nil
		}
		return pruned, nil
	}
}

// rebuild returns the solid of an expression or, if inverted, that of its complement.
func rebuild(model *prune.Model, e prune.Expr) (s Solid, inverted bool) {
	if e[0].Op != prune.And && e[0].Op != prune.Or {
		p := &model.Primitives[e[0].Index]
		return solid(graph.WithStyle(graph.Place(p.Node, p.ToWorld), p.Style)), p.Negated
	}
	// An Or is the complement of the And of its operands' complements.
	isOr := e[0].Op == prune.Or
	var kept, removed []Solid
	for operand := range e.Operands() {
		if s, inverted := rebuild(model, operand); inverted == isOr {
			kept = append(kept, s)
		} else {
			removed = append(removed, s)
		}
	}
	if len(kept) == 0 {
		return Union(removed...), !isOr
	}
	return Difference(Intersection(kept...), removed...), isOr
}
