package gltf

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/meshio"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/material"
)

// meshKey names a mesh, and the node whose own weights morph it or else -1.
type meshKey struct{ mesh, node int }

// solid returns a node's mesh: its primitives joined and welded, so that vertices split for the sake
// of shading are one again.
func (r *reader) solid(nodeIndex int) (csg.Solid, error) {
	n := &r.Nodes[nodeIndex]
	source, err := entry(r.Meshes, *n.Mesh, "mesh")
	if err != nil {
		return csg.Solid{}, err
	}
	key, weights := meshKey{*n.Mesh, -1}, source.Weights
	if len(n.Weights) > 0 {
		key.node, weights = nodeIndex, n.Weights
	}
	return remember(r.solids, key, func() (csg.Solid, error) {
		var parts []*geom.Mesh
		for _, p := range source.Primitives {
			part, err := r.primitive(p, weights)
			if err != nil {
				return csg.Solid{}, fmt.Errorf("mesh %d: %w", key.mesh, err)
			}
			parts = append(parts, part)
		}
		if len(parts) != 1 {
			parts = []*geom.Mesh{geom.Join(parts...)}
		}
		return csg.Mesh(parts[0].Weld()), nil
	})
}

func (r *reader) primitive(p primitive, weights []float64) (*geom.Mesh, error) {
	const bytesEach = 64
	if err := cmp.Or(r.file.Err(), r.file.Reserve(bytesEach)); err != nil {
		return nil, err
	}
	mode := or(p.Mode, modeTriangles)
	if mode < 0 || mode > modeFan {
		return nil, fmt.Errorf("there is no mode %d", mode)
	} else if mode < modeTriangles {
		r.file.Warnf(0, 0, "points and lines are left out")
		return &geom.Mesh{}, nil
	}
	if p.Extensions.Draco != nil {
		var err error
		p, err = r.expandPrimitive(p)
		if err != nil {
			return nil, err
		}
		mode = modeTriangles
	}
	positions, err := r.attribute(p.Attributes, "POSITION", 3, 0)
	if err != nil || positions == nil {
		return &geom.Mesh{}, err
	}
	triangles, err := r.assemble(p, mode, positions.count)
	if err != nil {
		return nil, err
	}
	mesh := &geom.Mesh{Triangles: triangles}
	if err := r.shade(mesh, p, positions.count); err != nil {
		return nil, err
	}
	used := compact(mesh.Triangles, positions.count)
	mesh.Vertices = make([]geom.Vec3, len(used))
	if err := r.morph(mesh.Vertices, used, positions, p.Targets, weights); err != nil {
		return nil, err
	}
	for i, v := range mesh.Vertices {
		if !v.IsFinite() {
			return nil, fmt.Errorf("vertex %d is at %v, which is not a finite point", used[i], v)
		}
		mesh.Vertices[i] = zUp.Vector(v)
	}
	return mesh, nil
}

// assemble returns a primitive's triangles.
func (r *reader) assemble(p primitive, mode, vertices int) ([][3]uint32, error) {
	var indices *array
	count := vertices
	if p.Indices != nil {
		var err error
		if indices, err = r.array(*p.Indices, 1); err != nil {
			return nil, err
		}
		count = indices.count
	}
	if mode == modeTriangles {
		count /= 3
	} else {
		count = max(0, count-2)
	}
	if err := r.admit(int64(count)); err != nil {
		return nil, err
	}
	triangles := make([][3]uint32, 0, count)
	for i := range count {
		if i%input.PollInterval == 0 && r.file.Err() != nil {
			return nil, r.file.Err()
		}
		corners := [3]int{3 * i, 3*i + 1, 3*i + 2}
		switch mode {
		case modeStrip:
			corners = [3]int{i, i + 1 + i%2, i + 2 - i%2}
		case modeFan:
			corners = [3]int{i + 1, i + 2, 0}
		}
		var t [3]uint32
		for k, at := range corners {
			index := float64(at)
			if indices != nil {
				index = indices.at(at, 0)
			}
			if !(index >= 0 && index < float64(vertices)) {
				return nil, fmt.Errorf("a triangle uses vertex %.10g, but they run from 0 to %d", index, vertices-1)
			}
			t[k] = uint32(index)
		}
		if t[0] != t[1] && t[1] != t[2] && t[2] != t[0] {
			triangles = append(triangles, t)
		}
	}
	return triangles, nil
}

// admit counts more triangles. Accessors may share their bytes or have none, so a small file can ask
// for any number; those that its buffers do not account for are charged against the limit on bytes.
func (r *reader) admit(count int64) error {
	const leastStored, charge = 6, 1 << 10 // bytes a triangle
	r.triangles += count
	if err := meshio.CheckCount(r.file, "triangles", r.triangles); err != nil {
		return err
	}
	if r.file.Reserve(charge*max(0, min(count, r.triangles-r.stored/leastStored))) != nil {
		return input.Exceeded("the memory for triangles that have no data of their own", "bytes", r.file.Limits().Bytes)
	}
	return nil
}

// compact returns the vertices to decode, and renumbers the triangles to suit. It takes time in
// proportion to the triangles, however large the array of vertices that they share with others.
func compact(triangles [][3]uint32, vertices int) (used []uint32) {
	var renamed []uint32 // the new index plus one, if there is room for all
	if vertices <= 6*len(triangles) {
		renamed = make([]uint32, vertices)
	}
	for i, t := range triangles {
		for k, v := range t {
			if renamed == nil || renamed[v] == 0 {
				used = append(used, v)
				triangles[i][k] = uint32(len(used) - 1)
				if renamed != nil {
					renamed[v] = uint32(len(used))
				}
			} else {
				triangles[i][k] = renamed[v] - 1
			}
		}
	}
	return used
}

// morph sets each vertex to its position plus the weighted displacements.
func (r *reader) morph(vertices []geom.Vec3, used []uint32, positions *array, targets []map[string]int, weights []float64) error {
	for i, v := range used {
		vertices[i] = positions.vec3(int(v))
	}
	for t, weight := range weights[:min(len(weights), len(targets))] {
		if weight == 0 {
			continue
		}
		shifts, err := r.attribute(targets[t], "POSITION", 3, positions.count)
		if err = cmp.Or(err, r.file.Reserve(12*int64(len(used))+1)); err != nil { // which bounds the time
			return err
		}
		for i := 0; shifts != nil && i < len(used); i++ {
			vertices[i] = vertices[i].Add(shifts.vec3(int(used[i])).Scale(weight))
		}
	}
	return nil
}

// shade gives the triangles, which still have the file's indices, their normals, UVs and materials.
func (r *reader) shade(mesh *geom.Mesh, p primitive, vertices int) error {
	l, err := r.look(or(p.Material, noMaterial))
	if err != nil {
		return err
	}
	normals, normalsErr := r.attribute(p.Attributes, "NORMAL", 3, vertices)
	uvs, uvsErr := r.attribute(p.Attributes, "TEXCOORD_"+strconv.Itoa(l.texCoord), 2, vertices)
	colors, colorsErr := r.attribute(p.Attributes, "COLOR_0", 3, vertices)
	if err := cmp.Or(normalsErr, uvsErr, colorsErr); err != nil {
		return err
	}
	if normals != nil {
		mesh.Normals = atCorners(mesh.Triangles, func(v int) geom.Vec3 { return zUp.Vector(meshio.Direction(normals.vec3(v))) })
	}
	if uvs != nil {
		mesh.UVs = atCorners(mesh.Triangles, func(v int) geom.Vec2 { return l.mapUV(uvs.at(v, 0), uvs.at(v, 1)) })
	}
	if colors != nil {
		mesh.Materials = make([]*material.Material, len(mesh.Triangles))
		for i, c := range atCorners(mesh.Triangles, func(v int) meshio.RGBA { return l.vertexColor(colors, v) }) {
			mesh.Materials[i] = l.palette.Blend(c[0], c[1], c[2])
		}
	} else if l.palette.Base != nil {
		mesh.Materials = slices.Repeat([]*material.Material{l.palette.Base}, len(mesh.Triangles))
	}
	return nil
}

func atCorners[T any](triangles [][3]uint32, value func(vertex int) T) [][3]T {
	all := make([][3]T, len(triangles))
	for i, t := range triangles {
		all[i] = [3]T{value(int(t[0])), value(int(t[1])), value(int(t[2]))}
	}
	return all
}
