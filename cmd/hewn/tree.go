package main

import (
	"cmp"
	"errors"
	"image"
	"io"
	"math"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/diagram"
	"github.com/hewn3d/hewn/internal/file/picture"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/internal/stats"
	"github.com/hewn3d/hewn/planar"
	"github.com/hewn3d/hewn/quadtree"
	"github.com/hewn3d/hewn/scene"
	"github.com/hewn3d/hewn/slicer"
)

// treeKinds is the table of the trees that are built, reported and drawn.
var treeKinds = map[string]func(c *treeCommand, j *job, s *scene.Scene) error{
	"ray":     (*treeCommand).ray,
	"octree":  (*treeCommand).octree,
	"bintree": (*treeCommand).bintree,
	"pm":      (*treeCommand).pm,
	"bsp":     (*treeCommand).bsp,
	"pm1":     (*treeCommand).quadtree,
	"pm2":     (*treeCommand).quadtree,
	"pm3":     (*treeCommand).quadtree,
	"pmr":     (*treeCommand).quadtree,
}

type treeCommand struct {
	Input  string   `arg:"" help:"A scene, model, mesh or voxel file."`
	Kind   string   `default:"ray" placeholder:"KIND" help:"The kind of tree: ${treeKinds} (default: ray)."`
	Depth  int      `placeholder:"N" help:"Divide into at most 2^N cells along the longest side (default: the kind's own)."`
	At     *float64 `placeholder:"Z" help:"The height of the section that pm1, pm2, pm3 and pmr divide (default: halfway up)."`
	Output string   `short:"o" placeholder:"PICTURE" help:"Also draw the cells."`
}

// Help is the text of --help.
func (*treeCommand) Help() string {
	return `Examples:

  hewn tree part.stl
  hewn tree part.stl --kind octree --depth 6 -o cells.png
  hewn tree gasket.dxf --kind pm2 -o tree.svg`
}

func (c *treeCommand) run(j *job) error {
	build, ok := treeKinds[c.Kind]
	if !ok {
		return usagef("--kind must be one of %s, not %q", namesOf(treeKinds), c.Kind)
	}
	if c.Depth < 0 {
		return usagef("--depth cannot be negative")
	}
	if c.Output != "" {
		if err := j.checkOutput(c.Output); err != nil {
			return err
		}
	}
	s, err := j.open(c.Input)
	if err != nil {
		return err
	}
	j.result("kind", c.Kind)
	return inFile(c.Input, build(c, j, s))
}

// treeSize reports the fields that every kind of tree has.
func (j *job) treeSize(nodes, leaves, depth, bytes int) {
	j.result("nodes", nodes)
	j.result("leaves", leaves)
	j.result("depth", depth)
	j.result("bytes", bytes)
}

// draw writes a picture of a tree's cells, as PNG or JPEG, if one is asked for.
func (c *treeCommand) draw(j *job, draw func() (*image.NRGBA, error)) error {
	if c.Output == "" {
		return nil
	}
	format, known := picture.FormatOf(c.Output)
	if c.Output == "-" {
		format, known = picture.PNG, true
	}
	if !known || format != picture.PNG && format != picture.JPEG {
		return usagef("a picture of cells must end in .png or .jpg, not %q", c.Output)
	}
	drawn, err := stats.Stage(j.ctx, "draw", draw)
	if err != nil {
		return err
	}
	return j.write(c.Output, func(w io.Writer) error { return format.Write(j.ctx, w, drawn, false) })
}

// drawnDepth is the default depth of a picture whose tree's own would be too fine to see.
const drawnDepth = 6

// ray reports the ray tracer's octrees, which divide as far as pays. --depth only cuts the picture short.
func (c *treeCommand) ray(j *job, s *scene.Scene) error {
	tracer, err := j.tracer(s, "")
	if err != nil {
		return err
	}
	size := tracer.Stats()
	j.treeSize(size.Nodes, size.Leaves, size.Depth, size.Bytes)
	return c.draw(j, func() (*image.NRGBA, error) {
		return diagram.RayOctree(j.ctx, tracer, cmp.Or(c.Depth, drawnDepth), diagram.Options{})
	})
}

func (c *treeCommand) octree(j *job, s *scene.Scene) error {
	r, err := j.buildOctree("build", s, csg.OctreeOptions{Depth: c.Depth})
	if err != nil {
		return err
	}
	size := r.Stats()
	j.treeSize(size.Nodes, size.Leaves, size.Depth, size.Bytes)
	j.result("voxels", r.Count())
	j.result("voxel_size", r.Grid().Voxel)
	return c.draw(j, func() (*image.NRGBA, error) { return diagram.Octree(j.ctx, r, diagram.Options{}) })
}

func (c *treeCommand) bintree(j *job, s *scene.Scene) error {
	solid := s.Union(0)
	options := csg.BintreeOptions{Depth: c.Depth, Progress: j.progress("dividing")}
	if c.Output != "" {
		options.Depth = cmp.Or(c.Depth, drawnDepth)
	}
	size, err := stats.Stage(j.ctx, "build", func() (csg.BintreeStats, error) { return csg.WalkBintree(j.ctx, solid, options, nil) })
	if err != nil {
		return err
	}
	j.treeSize(size.Nodes, size.Leaves, size.Depth, (size.Nodes+3)/4) // as a DF-expression, at two bits a node
	j.result("levels", size.Levels)
	j.result("boundary_voxels", size.Voxels)
	j.result("active_per_voxel", size.ActivePerVoxel)
	return c.draw(j, func() (*image.NRGBA, error) { return diagram.Bintree(j.ctx, solid, options, diagram.Options{}) })
}

func (c *treeCommand) pm(j *job, s *scene.Scene) error {
	tree, err := j.buildPM("build", c.Input, s, 0, c.Depth)
	if err != nil {
		return err
	}
	size := tree.Stats()
	j.treeSize(size.Nodes, size.Leaves, size.Depth, size.Bytes)
	j.result("face_leaves", size.Faces)
	j.result("edge_leaves", size.Edges)
	j.result("vertex_leaves", size.Vertices)
	j.result("crowded_leaves", size.Crowded)
	if size.Crowded > 0 && size.Depth < c.Depth {
		j.notef("hewn: the tree stops at depth %d, for lack of memory or precision; its crowded leaves lose nothing", size.Depth)
	}
	return c.draw(j, func() (*image.NRGBA, error) { return diagram.PMOctree(j.ctx, tree, diagram.Options{}) })
}

func (c *treeCommand) bsp(j *job, s *scene.Scene) error {
	tree, err := j.buildBSP(c.Input, s, 0, c.Depth)
	if err != nil {
		return err
	}
	size, costs := tree.Stats(), tree.ExpectedCosts()
	j.treeSize(2*size.Nodes+1, size.Nodes+1, size.Depth, size.Bytes)
	j.result("solid_leaves", size.SolidLeaves)
	j.result("point_cost", costs.Point)
	j.result("line_cost", costs.Line)
	j.result("plane_cost", costs.Plane)
	if c.Output == "" {
		return nil
	}
	return j.picture(c.Output, diagram.BSP(tree))
}

func (c *treeCommand) quadtree(j *job, s *scene.Scene) error {
	if c.Output != "" && c.Output != "-" && input.Ending(c.Output) != ".svg" {
		return usagef("%s: a quadtree is drawn as .svg", c.Output)
	}
	if c.At != nil && (math.IsNaN(*c.At) || math.IsInf(*c.At, 0)) {
		return usagef("--at must be a height")
	}
	solid, err := j.solidToSlice(c.Input, s, 0)
	if err != nil {
		return err
	}
	z := solid.Bounds().Center().Z
	if c.At != nil {
		z = *c.At
	}
	kind := map[string]quadtree.PMKind{"pm1": quadtree.PM1, "pm2": quadtree.PM2, "pm3": quadtree.PM3, "pmr": quadtree.PMR}[c.Kind]
	region, err := stats.Stage(j.ctx, "build", func() (planar.Region, error) { return solid.Slice(j.ctx, z) })
	if err != nil {
		return err
	}
	if region.IsEmpty() {
		return errors.New("the section is empty; choose another height with --at")
	}
	tree, err := stats.Stage(j.ctx, "build", func() (*quadtree.PM, error) {
		return slicer.Quadtree(j.ctx, region, quadtree.PMOptions{Kind: kind, Depth: c.Depth})
	})
	if err != nil {
		return err
	}
	size := tree.Stats()
	j.treeSize(size.Nodes, size.Leaves, size.Depth, size.Bytes)
	j.result("segments", tree.Len())
	j.result("pieces", size.Pieces)
	j.result("crowded_leaves", size.Crowded)
	if c.Output == "" {
		return nil
	}
	return j.write(c.Output, func(w io.Writer) error { return diagram.Quadtree(w, tree, region) })
}
