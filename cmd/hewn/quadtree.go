package main

import (
	"errors"
	"io"
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/input"
	"github.com/hewn3d/hewn/internal/section"
	"github.com/hewn3d/hewn/planar"
	"github.com/hewn3d/hewn/quadtree"
	"github.com/hewn3d/hewn/scene"
)

func init() {
	for name, kind := range map[string]quadtree.PMKind{"pm1": quadtree.PM1, "pm2": quadtree.PM2, "pm3": quadtree.PM3, "pmr": quadtree.PMR} {
		treeKinds[name] = func(j *job, c *treeCommand, s *scene.Scene) error { return reportQuadtree(j, c, s, kind) }
	}
}

func reportQuadtree(j *job, c *treeCommand, s *scene.Scene, kind quadtree.PMKind) error {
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
	var region planar.Region
	var tree *quadtree.PM
	if err := j.stage("build", func() (err error) {
		if region, err = solid.Slice(j.ctx, z); err != nil {
			return err
		} else if region.IsEmpty() {
			return errors.New("the section is empty; choose another height with --at")
		}
		bounds := region.Bounds()
		half := max(bounds.Size().X, bounds.Size().Y) * 17 / 32 // a margin keeps outlines off the root's sides
		room := geom.RectOf(bounds.Center().Sub(geom.V2(half, half)), bounds.Center().Add(geom.V2(half, half)))
		tree, err = quadtree.NewPM(j.ctx, room, section.Segments(region), quadtree.PMOptions{Kind: kind, Depth: c.Depth})
		return err
	}); err != nil {
		return err
	}
	stats := tree.Stats()
	j.treeSize(stats.Nodes, stats.Leaves, stats.Depth, stats.Bytes)
	j.result("segments", tree.Len())
	j.result("pieces", stats.Pieces)
	j.result("crowded_leaves", stats.Crowded)
	if c.Output == "" {
		return nil
	}
	return j.write(c.Output, func(w io.Writer) error { return section.DrawTree(w, region, tree) })
}
