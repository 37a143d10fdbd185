package csg

import (
	"cmp"
	"context"
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/mend"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/internal/solid/primitive"
	"github.com/hewn3d/hewn/internal/solid/prune"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/octree"
)

// OctreeOptions adjusts [ToOctree]. The zero value is the default.
type OctreeOptions struct {
	// Depth gives 2^Depth voxels along the longest side of the solid's bounds. Zero means 8, except
	// that a solid made by [Voxels] keeps the size of its own.
	Depth int
	// Snap puts the corners of the voxels at whole multiples of their size, which may take a level more.
	Snap bool
	// Grid, if not zero, is used in place of Depth and Snap. What lies outside it is cut off, so the
	// solid may be unbounded. Regions on one grid are the fastest to combine.
	Grid octree.Grid
	// Tolerance is how far the facets of sweeps and hulls may stray from a curved operand. Zero suits their size.
	Tolerance float64
	// Sheets also fills the voxels that a union's open sheets cross, although they are no part of the solid.
	// That is always done if there is nothing else.
	Sheets bool
	// MaxBytes is as in [octree.BuildOptions].
	MaxBytes int64
}

const defaultOctreeDepth = 8

// ToOctree returns s as voxels. A voxel is solid if its centre is in s, and has the material found
// there; for a mesh on its own, see [octree.FromMesh]. The result's VolumeBounds hold the volume of s.
// A depth that would not fit in memory is refused at once, with an [octree.ErrTooLarge].
func ToOctree(ctx context.Context, s Solid, options OctreeOptions) (*octree.Region, error) {
	core, place, style := graph.Unwrap(graph.Of(s))
	if voxels, ok := core.Caster.(voxelCaster); ok {
		return resampleVoxels(ctx, voxels.region, place, style.Material, options)
	}
	if rest, clouds := takeClouds(graph.Of(s), map[*graph.Node]bool{}); clouds != nil {
		return voxelizeClouds(ctx, rest, clouds, options)
	}
	n, err := graph.Resolve(ctx, graph.Of(s), options.Tolerance)
	if err != nil {
		return nil, err
	}
	if onlySheets(ctx, n, "") != nil && len(graph.Sheets(ctx, n).Triangles) > 0 {
		return voxelizeMesh(ctx, graph.UnitedMeshes(n, func(core *graph.Node) *geom.Mesh { return core.Mesh }), options)
	}
	if options.Sheets {
		return voxelizeWithSheets(ctx, n, options)
	}
	if core, place, style := graph.Unwrap(n); core.Kind == graph.Mesh {
		m, err := graph.Mend(ctx, core, style.Label)
		if err != nil {
			return nil, err
		}
		if m.Sheets == nil {
			return voxelizeMesh(ctx, graph.PlacedMesh(m.Solid.Mesh(), place, style.Material), options)
		}
	}
	model, err := prune.Of(ctx, n, options.Tolerance)
	if err != nil {
		return nil, err
	}
	grid, err := options.gridFor(model.Bounds)
	if err != nil {
		return nil, err
	}
	if model.Root == nil {
		return octree.NewRegion(grid)
	}
	return octree.Build(ctx, grid, func() octree.Classifier { return newVoxelPruner(model, grid).classify }, options.limits())
}

func (o OctreeOptions) limits() octree.BuildOptions { return octree.BuildOptions{MaxBytes: o.MaxBytes} }

func (o OctreeOptions) gridFor(bounds geom.Box) (octree.Grid, error) {
	if o.Grid != (octree.Grid{}) {
		return o.Grid, nil
	}
	if !bounds.IsEmpty() && !bounds.IsFinite() {
		return octree.Grid{}, graph.ErrUnbounded
	}
	grid := octree.Fit(bounds, cmp.Or(o.Depth, defaultOctreeDepth))
	if err := grid.Validate(); err != nil || !o.Snap {
		return grid, err
	}
	down := func(x float64) float64 { return math.Floor(x/grid.Voxel) * grid.Voxel }
	grid.Origin = geom.V(down(grid.Origin.X), down(grid.Origin.Y), down(grid.Origin.Z))
	if !bounds.IsEmpty() && !grid.Bounds().Contains(bounds.Max) {
		grid.Depth++
	}
	return grid, nil
}

func resampleVoxels(ctx context.Context, source *octree.Region, place geom.Transform, outer *material.Material, options OctreeOptions) (*octree.Region, error) {
	bounds := place.Box(source.Bounds())
	if options.Depth == 0 && options.Grid == (octree.Grid{}) {
		if place == geom.Identity() && outer == nil {
			return source.Clone(), nil
		}
		voxel := source.Grid().Voxel * min(place.Column(0).Len(), place.Column(1).Len(), place.Column(2).Len())
		side := min(math.Ceil(bounds.Size().MaxAbs()/voxel-tolerance.Typed), 1<<30)
		options.Grid = octree.Grid{Origin: bounds.Min, Voxel: voxel, Depth: octree.DepthFor(int(side))}
	}
	grid, err := options.gridFor(bounds)
	if err != nil {
		return nil, err
	}
	back, _ := place.Inverse()
	classify := func(c octree.Cell) (octree.Content, bool) {
		box := grid.Box(c).Grow(-tolerance.Clearance.Times(grid.Voxel)) // voxels that only touch the cell do not count
		content, uniform := source.UniformIn(back.Box(box))
		if !uniform && c.Size == 1 {
			content = source.At(back.Point(box.Center()))
		}
		content.Material = cmp.Or(content.Material, outer)
		return content, uniform
	}
	return octree.Build(ctx, grid, func() octree.Classifier { return classify }, options.limits())
}

// voxelizeWithSheets returns the voxels of a solid, and those that its sheets cross.
func voxelizeWithSheets(ctx context.Context, n *graph.Node, options OctreeOptions) (*octree.Region, error) {
	options.Sheets = false
	region, err := ToOctree(ctx, solid(n), options)
	if err != nil {
		return nil, err
	}
	sheets := graph.Sheets(ctx, n)
	if len(sheets.Triangles) == 0 {
		return region, nil
	}
	options.Grid = region.Grid()
	crossed, err := voxelizeMesh(mend.With(ctx, mend.Settings{Options: mend.Options{Strict: true}}), sheets, options)
	if err != nil {
		return nil, err
	}
	return octree.Union(ctx, region, crossed)
}

func voxelizeMesh(ctx context.Context, mesh *geom.Mesh, options OctreeOptions) (*octree.Region, error) {
	grid, err := options.gridFor(mesh.Bounds())
	if err != nil {
		return nil, err
	}
	return octree.FromMesh(ctx, grid, mesh, options.limits())
}

// voxelPruner classifies cells by pruning the expression that was left for their parents.
type voxelPruner struct {
	model *prune.Model
	grid  octree.Grid
	// levels holds what matters in the latest cell of each level, from the one above the root down.
	levels []voxelLevel

	material      *material.Material
	knowsMaterial bool
}

type voxelLevel struct {
	expr  prune.Expr
	cover primitive.Cover
	// present lists the primitives that reach into the cell, if the model has several materials.
	present []int32
}

func newVoxelPruner(model *prune.Model, grid octree.Grid) *voxelPruner {
	p := &voxelPruner{model: model, grid: grid, levels: make([]voxelLevel, grid.Depth+2)}
	p.levels[0] = voxelLevel{expr: model.Root, cover: primitive.Partial}
	for i := range model.Primitives {
		p.levels[0].present = append(p.levels[0].present, int32(i))
	}
	return p
}

func (p *voxelPruner) classify(c octree.Cell) (content octree.Content, uniform bool) {
	level, box := p.grid.Level(c), p.grid.Box(c)
	parent, here := &p.levels[level], &p.levels[level+1]
	here.cover = parent.cover
	if parent.cover == primitive.Partial {
		here.expr, here.cover = p.model.Prune(here.expr[:0], parent.expr, box)
	}
	// The sample is a hair off the centre, so that no face of a regular model passes right through it.
	sample := box.Center().Add(geom.V(0.3719e-6, 0.5813e-6, 0.7211e-6).Scale(p.grid.Voxel))
	if here.cover == primitive.Empty || here.cover == primitive.Partial && c.Size == 1 && !p.model.Contains(here.expr, sample) {
		return octree.Content{}, here.cover == primitive.Empty
	}
	full := here.cover == primitive.Full
	if p.model.IsUniform() {
		if !full && c.Size > 1 {
			return octree.Content{}, false
		}
		return octree.Content{Solid: true, Material: p.soleMaterial(sample)}, full
	}
	m, sole, crossed := p.materialsIn(box, parent, here)
	if c.Size > 1 && (!full || crossed && !sole) {
		return octree.Content{}, false
	}
	if !sole {
		m = p.model.MaterialAt(sample)
	}
	return octree.Content{Solid: true, Material: m}, full
}

// soleMaterial returns the material of a model that has just one, given a point in it.
func (p *voxelPruner) soleMaterial(inside geom.Vec3) *material.Material {
	if !p.knowsMaterial {
		p.material, p.knowsMaterial = p.model.MaterialAt(inside), true
	}
	return p.material
}

// materialsIn narrows the list of primitives to a cell. It tells whether those that add matter all
// have the material m, and whether any surface crosses the cell, even a buried one.
func (p *voxelPruner) materialsIn(box geom.Box, parent, here *voxelLevel) (m *material.Material, sole, crossed bool) {
	here.present, sole = here.present[:0], true
	first := true
	for _, i := range parent.present {
		part := &p.model.Primitives[i]
		cover := part.Classify(box)
		if cover == primitive.Empty {
			continue
		}
		here.present, crossed = append(here.present, i), crossed || cover == primitive.Partial
		if part.Negated {
			continue
		}
		if first {
			m, first = part.Style.Material, false
		}
		sole = sole && m == part.Style.Material && (part.Node.Mesh == nil || len(part.Node.Mesh.Materials) == 0)
	}
	return m, sole, crossed
}
