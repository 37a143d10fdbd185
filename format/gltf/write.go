package gltf

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"encoding/json"
	"errors"
	"io"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/meshio"
	"github.com/hewn3d/hewn/material"
)

// Options adjusts [Write].
type Options struct {
	// Text writes JSON with the data embedded, for a .gltf file, instead of a GLB.
	Text bool
	// Name is the mesh's name.
	Name string
	// Origin is added to every vertex by the mesh's node, in 64 bits, so that a model on a map keeps its detail.
	Origin geom.Vec3
}

type writer struct {
	document
	data     []byte
	pictures meshio.Pictures
}

// Write writes a mesh as one self-contained file, with its materials, textures, normals and texture
// coordinates. Numbers are rounded to 32 bits. A mesh without normals is shown flat.
func Write(w io.Writer, mesh *geom.Mesh, options Options) error {
	if err := meshio.CheckFloat32(mesh); err != nil {
		return err
	}
	var out writer
	out.Asset.Version, out.Asset.Generator, out.Scenes = "2.0", "Hewn", []sceneEntry{{}}
	if len(mesh.Triangles) > 0 {
		out.addMesh(mesh, options.Name)
		if options.Origin != (geom.Vec3{}) {
			out.Nodes[0].Translation = yUp.Vector(options.Origin).Array()
		}
	}
	if err := out.addPictures(); err != nil {
		return err
	}
	if len(out.data) > 0 {
		out.Buffers = []buffer{{ByteLength: int64(len(out.data))}}
		if options.Text {
			out.Buffers[0].URI = "data:application/octet-stream;base64," + base64.StdEncoding.EncodeToString(out.data)
		}
	}
	if options.Text {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(out.document)
	}
	return out.writeGLB(w)
}

func (w *writer) writeGLB(to io.Writer) error {
	text, err := json.Marshal(w.document)
	if err != nil {
		return err
	}
	text = append(text, bytes.Repeat([]byte{' '}, -len(text)&3)...)
	length := int64(glbHeaderSize + chunkHeaderSize + len(text))
	if len(w.data) > 0 {
		length += chunkHeaderSize + int64(len(w.data))
	}
	if length > math.MaxUint32 {
		return errors.New("the model does not fit in the 4 GiB of a GLB")
	}
	out := meshio.NewWriter(to).Text(glbMagic).Uint32(2).Uint32(uint32(length))
	out.Uint32(uint32(len(text))).Text(jsonChunk).Bytes(text...)
	if len(w.data) == 0 {
		return out.Flush()
	}
	if err := out.Uint32(uint32(len(w.data))).Text(binaryChunk).Flush(); err != nil {
		return err
	}
	_, err = to.Write(w.data)
	return err
}

// addMesh adds one primitive for each material.
func (w *writer) addMesh(mesh *geom.Mesh, name string) {
	groups := map[*material.Material][]int{}
	for i := range mesh.Triangles {
		groups[mesh.Material(i)] = append(groups[mesh.Material(i)], i)
	}
	entry := meshEntry{Name: name}
	for _, m := range append(meshio.UsedMaterials(mesh), nil) {
		if len(groups[m]) > 0 {
			entry.Primitives = append(entry.Primitives, w.addPrimitive(mesh, groups[m], m))
		}
	}
	w.Meshes, w.Nodes, w.Scenes[0].Nodes = []meshEntry{entry}, []node{{Name: name, Mesh: new(0)}}, []int{0}
}

// corner is a vertex as glTF has it: with one normal and one texture coordinate.
type corner struct {
	vertex uint32
	normal [3]float32
	uv     [2]float32
}

func (w *writer) addPrimitive(mesh *geom.Mesh, triangles []int, m *material.Material) primitive {
	var positions, normals, uvs []float32
	indices, known := make([]byte, 0, 12*len(triangles)), make(map[corner]uint32, len(triangles)/2)
	for _, i := range triangles {
		var shading [3]geom.Vec3
		if len(mesh.Normals) > 0 {
			shading = meshio.CornerNormals(mesh, i)
		}
		for k, v := range mesh.Triangles[i] {
			c := corner{vertex: v, normal: yUp.Vector(shading[k]).Array32()}
			if len(mesh.UVs) > 0 && mesh.UVs[i][k].Len() < math.MaxFloat32 {
				c.uv = [2]float32{float32(mesh.UVs[i][k].X), float32(1 - mesh.UVs[i][k].Y)}
			}
			index, ok := known[c]
			if !ok {
				index = uint32(len(known))
				position := yUp.Vector(mesh.Vertices[v]).Array32()
				known[c], positions = index, append(positions, position[:]...)
				normals, uvs = append(normals, c.normal[:]...), append(uvs, c.uv[:]...)
			}
			indices = binary.LittleEndian.AppendUint32(indices, index)
		}
	}
	p := primitive{Attributes: map[string]int{"POSITION": w.addFloats(positions, "VEC3")}, Material: new(w.addMaterial(m, len(mesh.UVs) > 0))}
	box := geom.BoxOf()
	for position := range slices.Chunk(positions, 3) {
		box = box.Extend(geom.VecFrom([3]float32(position)))
	}
	last := &w.Accessors[len(w.Accessors)-1]
	last.Min, last.Max = []float64{box.Min.X, box.Min.Y, box.Min.Z}, []float64{box.Max.X, box.Max.Y, box.Max.Z}
	if len(mesh.Normals) > 0 {
		p.Attributes["NORMAL"] = w.addFloats(normals, "VEC3")
	}
	if len(mesh.UVs) > 0 {
		p.Attributes["TEXCOORD_0"] = w.addFloats(uvs, "VEC2")
	}
	p.Indices = new(w.addAccessor(indices, typeUint32, "SCALAR", targetIndices))
	return p
}

func (w *writer) addFloats(values []float32, shape string) int {
	data := make([]byte, 0, 4*len(values))
	for _, x := range values {
		data = binary.LittleEndian.AppendUint32(data, math.Float32bits(x))
	}
	return w.addAccessor(data, typeFloat32, shape, targetVertices)
}

func (w *writer) addAccessor(data []byte, kind int, shape string, target int) int {
	count := len(data) / componentSizes[kind] / widths[shape]
	w.Accessors = append(w.Accessors, accessor{span: span{BufferView: w.addView(data, target)}, ComponentType: kind, Count: int64(count), Type: shape})
	return len(w.Accessors) - 1
}

func (w *writer) addView(data []byte, target int) *int {
	w.BufferViews = append(w.BufferViews, bufferView{ByteOffset: int64(len(w.data)), ByteLength: int64(len(data)), Target: target})
	w.data = append(append(w.data, data...), make([]byte, -len(data)&3)...)
	return new(len(w.BufferViews) - 1)
}
