package vox

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/internal/memory"
	"github.com/hewn3d/hewn/octree"
)

// Read returns all that is visible in a .vox file as one region, each model placed by the scene graph.
// Where models overlap, the later one shows. Of an animation it returns the first frame.
//
// For limits, warnings and a name, wrap r with [github.com/hewn3d/hewn/format.NewReader].
func Read(ctx context.Context, r io.Reader) (*octree.Region, error) {
	ctx, release := input.JoinContext(ctx, r)
	defer release()
	file, err := input.Load(r, input.NameOf(r, "vox"), input.Options{Context: ctx})
	if err != nil {
		return nil, err
	}
	d, err := parse(file.Data)
	if err != nil {
		return nil, file.Wrap(err)
	}
	if d.animated || len(d.nodes) == 0 && len(d.models) > 1 {
		file.Warnf(0, 0, "this is an animation; using its first frame")
	}
	if d.colors < paletteSize {
		file.Warnf(0, 0, "the palette has only %d colours; the others are MagicaVoxel's default ones", d.colors)
	}
	instances, err := d.instances(file.Limits())
	if err != nil {
		return nil, file.Wrap(err)
	}
	region, err := d.assemble(ctx, instances, file.Limits())
	return region, file.Wrap(err)
}

// paletteSize is the number of colours that voxels can have.
const paletteSize = 255

// document is the content of a file, before anything is placed.
type document struct {
	models       []model
	palette      *palette
	nodes        map[int]node
	hiddenLayers map[int]bool
	animated     bool
	colors       int    // how many the palette gives
	size         [3]int // of the model that comes next
}

type model struct {
	size   [3]int
	voxels []byte // x, y, z and colour index
}

func parse(data []byte) (*document, error) {
	if !bytes.HasPrefix(data, []byte(Signature)) {
		return nil, fmt.Errorf("this is not a MagicaVoxel file: it does not start with %q", Signature)
	}
	file := cursor{data: data}
	file.bytes(8) // the versions differ only in the chunks that they add
	name, _, children := file.chunk()
	if file.err != nil {
		return nil, errors.New("the main chunk is longer than the file; the file is cut short")
	}
	if name != "MAIN" {
		return nil, fmt.Errorf("the first chunk is %s, not MAIN; the file is damaged", input.Quote(name))
	}
	d := &document{palette: newPalette(), nodes: map[int]node{}, hiddenLayers: map[int]bool{}, colors: paletteSize}
	for chunks := (cursor{data: children}); len(chunks.data) > 0; {
		offset := len(data) - len(file.data) - len(chunks.data)
		name, content, _ := chunks.chunk()
		err := chunks.err
		if err == nil {
			err = d.add(name, &cursor{data: content})
		}
		if err != nil {
			return nil, fmt.Errorf("the chunk %s at byte %d is damaged: %w", input.Quote(name), offset, err)
		}
	}
	if len(d.models) == 0 {
		return nil, errors.New("the file holds no model")
	}
	return d, nil
}

// add takes in a chunk, or passes over one that does not bear on the solid, such as a camera.
func (d *document) add(name string, c *cursor) error {
	switch name {
	case "SIZE":
		d.size = [3]int{c.int(), c.int(), c.int()}
		if c.err == nil && (min(d.size[0], d.size[1], d.size[2]) < 1 || max(d.size[0], d.size[1], d.size[2]) > 1<<16) {
			return fmt.Errorf("a model cannot have the size %v", d.size)
		}
	case "XYZI":
		m := model{d.size, c.bytes(4 * c.count(4))}
		if m.size[0] == 0 {
			return errors.New("no SIZE chunk comes before it")
		}
		for v := m.voxels; len(v) > 0; v = v[4:] {
			if int(v[0]) >= m.size[0] || int(v[1]) >= m.size[1] || int(v[2]) >= m.size[2] {
				return fmt.Errorf("the voxel %v lies outside its model of size %v", v[:3], m.size)
			}
		}
		d.models = append(d.models, m)
	case "RGBA":
		d.colors = min(len(c.data)/4, paletteSize)
		for i := 1; i <= d.colors; i++ {
			copy(d.palette.colors[i][:], c.bytes(4))
		}
	case "MATL":
		if index, properties := c.int(), c.dictionary(); index > 0 && index < 256 {
			d.palette.properties[index] = properties
		}
	case "LAYR":
		layer := c.int()
		d.hiddenLayers[layer] = c.dictionary()["_hidden"] == "1"
	case "nTRN", "nGRP", "nSHP":
		return d.addNode(name, c)
	}
	return c.err
}

func (d *document) assemble(ctx context.Context, instances []instance, limits input.Limits) (*octree.Region, error) {
	bounds, voxels := geom.BoxOf(), 0.0
	for _, in := range instances {
		size := geom.V(float64(in.size[0]), float64(in.size[1]), float64(in.size[2]))
		bounds = bounds.Union(in.place.Box(geom.Box{Max: size}))
		voxels += float64(len(in.voxels) / 4)
	}
	if voxels > float64(limits.Voxels) {
		return nil, input.Exceeded("the number of voxels", "voxels", limits.Voxels)
	}
	if err := memory.Check(fmt.Sprintf("a scene of %.0f voxels", voxels), 8*voxels); err != nil {
		return nil, err
	}
	if bounds.IsEmpty() {
		bounds = geom.Box{}
	}
	if side := bounds.Size().MaxAbs(); side > 1<<octree.MaxDepth {
		return nil, fmt.Errorf("the models lie %.0f voxels apart, and at most %d can be held", side, 1<<octree.MaxDepth)
	}
	region, err := octree.NewRegion(octree.Grid{Origin: bounds.Min, Voxel: 1, Depth: octree.DepthFor(int(bounds.Size().MaxAbs()))})
	if err != nil {
		return nil, err
	}
	var contents [256]octree.Content
	for _, in := range instances {
		place := in.place.Then(geom.Translate(bounds.Min.Neg()))
		for v := in.voxels; len(v) > 0; v = v[4:] {
			content := &contents[v[3]]
			if !content.Solid {
				if content.Material, err = d.palette.material(v[3]); err != nil {
					return nil, err
				}
				content.Solid = true
			}
			p := place.Point(geom.V(float64(v[0])+0.5, float64(v[1])+0.5, float64(v[2])+0.5))
			region.Set(int(p.X), int(p.Y), int(p.Z), *content)
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return region, nil
}
