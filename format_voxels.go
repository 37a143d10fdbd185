package hewn

import (
	"bytes"
	"context"
	"fmt"
	"io"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/format/binvox"
	"github.com/hewn3d/hewn/format/hwn"
	"github.com/hewn3d/hewn/format/octomap"
	"github.com/hewn3d/hewn/format/vox"
	"github.com/hewn3d/hewn/internal/file/input"
	"github.com/hewn3d/hewn/octree"
	"github.com/hewn3d/hewn/scene"
)

func init() {
	for _, f := range []voxelFormat{
		{"MagicaVoxel", ".vox", vox.Signature, vox.Read, vox.Write, octree.MaxDepth, false},
		{"binvox", ".binvox", binvox.Signature, binvox.Read, binvox.Write, binvox.MaxDepth, false},
		{"OctoMap", ".bt", octomap.Signature, octomap.Read, octomap.Write, 16, true},
		{"Hewn voxels", ".hwn", hwn.Signature, hwn.Read, hwn.Write, octree.MaxDepth, false},
	} {
		register(format{name: f.name, endings: []string{f.ending}, sniff: f.sniff, read: f.readScene, writeScene: f.writeScene})
	}
}

// voxelFormat is a format that holds a region octree.
type voxelFormat struct {
	name, ending, signature string
	read                    func(context.Context, io.Reader) (*octree.Region, error)
	write                   func(io.Writer, *octree.Region) error
	maxDepth                int
	// snapped formats have the corners of their voxels at whole multiples of their size.
	snapped bool
}

func (f voxelFormat) sniff(file *input.File) likeness {
	return certain.when(bytes.HasPrefix(file.Data, []byte(f.signature)))
}

func (f voxelFormat) readScene(o *opening, file *input.File) (*scene.Scene, error) {
	region, err := f.read(o.ctx, file)
	if err != nil {
		return nil, err
	}
	return solidScene(file, csg.Voxels(region))
}

func (f voxelFormat) writeScene(s *saving, w io.Writer, model *scene.Scene) error {
	if s.options.Depth > f.maxDepth {
		return fmt.Errorf("a %s file can have a depth of at most %d, not %d", f.ending, f.maxDepth, s.options.Depth)
	}
	region, err := csg.ToOctree(s.ctx, model.Union(0), csg.OctreeOptions{Depth: s.options.Depth, Snap: f.snapped, Tolerance: s.options.Tolerance})
	if err != nil {
		return err
	}
	if region.IsEmpty() && region.VolumeBounds().Max > 0 && s.options.Warn != nil {
		s.options.Warn(fmt.Errorf("no voxel is solid: the model is empty, or thinner than a voxel (%g); try a greater depth", region.Grid().Voxel))
	}
	if s.options.Voxelized != nil {
		s.options.Voxelized(region)
	}
	return f.write(w, region)
}
