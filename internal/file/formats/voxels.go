package formats

import (
	"context"
	"fmt"
	"io"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/octree"
	"github.com/hewn3d/hewn/scene"
)

// voxelReader makes a row's read for a format that holds a region octree.
func voxelReader(read func(context.Context, io.Reader) (*octree.Region, error)) reader {
	return func(o *opening, file *input.File) (*scene.Scene, error) {
		region, err := read(o.ctx, file)
		if err != nil {
			return nil, err
		}
		return solidScene(file, csg.Voxels(region))
	}
}

// voxelWriter writes a format that holds a region octree.
type voxelWriter struct {
	write    func(io.Writer, *octree.Region) error
	maxDepth int
	// snapped formats have the corners of their voxels at whole multiples of their size.
	snapped bool
}

func (f voxelWriter) writeScene(s *saving, w io.Writer, model *scene.Scene) error {
	if s.options.Depth > f.maxDepth {
		return fmt.Errorf("a %s file can have a depth of at most %d, not %d", input.Ending(s.name), f.maxDepth, s.options.Depth)
	}
	region, err := csg.ToOctree(s.ctx, model.Union(0), csg.OctreeOptions{Sheets: true, Depth: s.options.Depth, Snap: f.snapped, Tolerance: s.rescaledTolerance()})
	if err != nil {
		return err
	}
	if region.IsEmpty() && region.VolumeBounds().Max > 0 {
		s.warn(fmt.Errorf("no voxel is solid: the model is empty, or thinner than a voxel (%g); try a greater depth", region.Grid().Voxel))
	}
	if s.options.Voxelized != nil {
		s.options.Voxelized(region)
	}
	return f.write(w, region)
}
