package graph

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/boolean"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
	"github.com/hewn3d/hewn/internal/geometry/mend"
	"github.com/hewn3d/hewn/internal/memory"
	"github.com/hewn3d/hewn/material"
)

// Mended is the mesh of a node as a solid.
type Mended struct {
	// Solid is empty if the mesh has nothing but sheets, and then Open says where they are open.
	Solid   *brep.Solid
	Open    error
	Repairs brep.Repairs
	// Sheets holds the open sheets that are no part of Solid, or is nil.
	Sheets *geom.Mesh
}

type mendedKey mend.Options

// Mend returns the solid of a Mesh or Convex node, by the settings of ctx. It is kept with the node.
// The label names the mesh in errors and reports.
func Mend(ctx context.Context, n *Node, label string) (Mended, error) {
	if n.Solid != nil {
		return Mended{Solid: n.Solid}, nil
	}
	settings := mend.SettingsOf(ctx)
	if n.Kind == Convex {
		settings = mend.Settings{Options: mend.Options{Strict: true}}
	}
	named := func(err error) error {
		if err == nil || label == "" || ctx.Err() != nil {
			return err
		}
		return fmt.Errorf("%s: %w", label, err)
	}
	m, err := Memo(ctx, n, mendedKey(settings.Options), func() (Mended, error) {
		result, err := mend.Solid(ctx, n.Mesh, settings.Options)
		m := Mended{Solid: &brep.Solid{}, Repairs: brep.Repairs(result.Repairs), Sheets: result.Sheets}
		if open, ok := errors.AsType[*mend.OpenError](err); ok {
			m.Open = (*brep.OpenError)(open)
			if m.Sheets == nil {
				return m, m.Open
			}
		} else if err != nil {
			return m, err
		}
		result.Body.Unchecked = result.Body.Unchecked && n.Kind != Convex
		*boolean.Open(m.Solid) = result.Body
		if settings.Report != nil && m.Repairs != (brep.Repairs{}) {
			settings.Report(label, result.Repairs)
		}
		return m, nil
	})
	m.Open = named(m.Open)
	return m, named(err)
}

// PlacedMesh returns m under a transform, with a material for the triangles that have none.
func PlacedMesh(m *geom.Mesh, place geom.Transform, outer *material.Material) *geom.Mesh {
	mesh := *m
	if outer != nil {
		mesh.Materials = make([]*material.Material, len(mesh.Triangles))
		for i := range mesh.Materials {
			mesh.Materials[i] = cmp.Or(m.Material(i), outer)
		}
	}
	return mesh.Transform(place)
}

// UnitedMeshes joins what pick returns, if anything, for each mesh that n is a union of.
func UnitedMeshes(n *Node, pick func(core *Node) *geom.Mesh) *geom.Mesh {
	var meshes []*geom.Mesh
	var collect func(n *Node, outer geom.Transform, inherited Style)
	collect = func(n *Node, outer geom.Transform, inherited Style) {
		n, place, style := Unwrap(n)
		place, style = place.Then(outer), style.Over(inherited)
		switch n.Kind {
		case Union:
			for _, child := range n.Children {
				collect(child, place, style)
			}
		case Mesh:
			if mesh := pick(n); mesh != nil {
				meshes = append(meshes, PlacedMesh(mesh, place, style.Material))
			}
		}
	}
	collect(n, geom.Identity(), Style{})
	return geom.Join(meshes...)
}

// Sheets joins the open sheets of the meshes that n is a union of. A mesh that cannot be mended has none.
func Sheets(ctx context.Context, n *Node) *geom.Mesh {
	return UnitedMeshes(n, func(core *Node) *geom.Mesh {
		m, _ := Mend(ctx, core, "")
		return m.Sheets
	})
}

type openKey struct{}

// JoinOpen returns the operands of a union, with the open meshes that have one label joined into one. Files
// often divide a closed surface among objects, by its materials, and then no part has an inside of its own.
func JoinOpen(operands []*Node) []*Node {
	labelled := map[string][]int{}
	for i, n := range operands {
		if core, _, style := Unwrap(n); core.Kind == Mesh && core.Solid == nil && style.Label != "" {
			labelled[style.Label] = append(labelled[style.Label], i)
		}
	}
	operands = slices.Clone(operands)
	for _, members := range labelled {
		if len(members) < 2 {
			continue
		}
		members = slices.DeleteFunc(members, func(i int) bool { return !isOpen(operands[i]) })
		triangles := 0
		for _, i := range members {
			core, _, _ := Unwrap(operands[i])
			triangles += len(core.Mesh.Triangles)
		}
		const bytesEach = 500 // with normals and UVs, and while they are mended
		if len(members) < 2 || memory.Check("joining meshes", float64(triangles)*bytesEach) != nil {
			continue
		}
		_, _, common := Unwrap(operands[members[0]])
		common.Material = nil
		meshes := make([]*geom.Mesh, len(members))
		for k, i := range members {
			core, place, style := Unwrap(operands[i])
			meshes[k] = PlacedMesh(core.Mesh, place, style.Material)
			operands[i] = nothing
		}
		joined := geom.Join(meshes...)
		operands[members[0]] = WithStyle(&Node{Kind: Mesh, Mesh: joined, Bounds: joined.Bounds(), Count: 1}, common)
	}
	return operands
}

func isOpen(n *Node) bool {
	n, _, _ = Unwrap(n)
	open, _ := Memo(context.Background(), n, openKey{}, func() (bool, error) { // cannot fail
		if halfedge.IsManifold(n.Mesh.Triangles, len(n.Mesh.Vertices)) {
			return false, nil
		}
		welded := n.Mesh.Weld()
		return halfedge.PairProper(welded.Triangles, len(welded.Vertices)).Open > 0, nil
	})
	return open
}
