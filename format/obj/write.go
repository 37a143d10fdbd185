package obj

import (
	"cmp"
	"fmt"
	"image"
	"image/png"
	"io"
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/meshio"
	"github.com/hewn3d/hewn/material"
)

// Options adjusts [Write].
type Options struct {
	// Name is the object's name, and the stem of the names of its MTL and textures. The default is "model".
	// Spaces and most punctuation become "_", and the stem then ends in a hash that keeps such names apart.
	Name string
	// WriteAsset, if not nil, is asked to store each further file beside the OBJ: the MTL and its PNG
	// textures. It calls write for the content. Without it, materials are left out.
	WriteAsset func(name string, write func(io.Writer) error) error
}

// Write writes a mesh as an OBJ in full precision, with its normals and texture coordinates.
func Write(w io.Writer, mesh *geom.Mesh, options Options) error {
	if err := mesh.Validate(); err != nil {
		return err
	}
	name := cmp.Or(meshio.Token(options.Name), "model")
	out := meshio.NewWriter(w).Text("# Made by Hewn\n")
	var names map[*material.Material]string
	if used := meshio.UsedMaterials(mesh); len(used) > 0 && options.WriteAsset != nil {
		stem := cmp.Or(meshio.AssetStem(options.Name), name)
		var err error
		if names, err = writeLibrary(stem, used, options); err != nil {
			return err
		}
		out.Text("mtllib " + stem + ".mtl\n")
	}
	out.Text("o " + name + "\n")
	for _, v := range mesh.Vertices {
		out.Vec3("v ", v).Text("\n")
	}
	uvs := list(mesh.UVs, func(uv geom.Vec2) { out.Float("vt ", uv.X).Float(" ", uv.Y).Text("\n") })
	normals := list(shadingNormals(mesh), func(n geom.Vec3) { out.Vec3("vn ", n).Text("\n") })

	// Nothing can undo "usemtl", so the triangles without a material go first.
	var current *material.Material
	for _, painted := range []bool{false, true} {
		for i, t := range mesh.Triangles {
			m := mesh.Material(i)
			if (m != nil && names != nil) != painted {
				continue
			}
			if painted && m != current {
				out.Text("usemtl ").Text(names[m]).Text("\n")
				current = m
			}
			out.Text("f")
			for k, v := range t {
				out.Int(" ", int(v)+1)
				separator := "//"
				if uvs != nil {
					out.Int("/", int(uvs[i][k]))
					separator = "/"
				}
				if normals != nil {
					out.Int(separator, int(normals[i][k]))
				}
			}
			out.Text("\n")
		}
	}
	return out.Flush()
}

// shadingNormals returns the mesh's normals with each triangle's own in place of zero.
func shadingNormals(mesh *geom.Mesh) [][3]geom.Vec3 {
	normals := make([][3]geom.Vec3, len(mesh.Normals))
	for i := range normals {
		normals[i] = meshio.CornerNormals(mesh, i)
	}
	return normals
}

// list emits each distinct value once, and returns every corner's index among them, counting from 1.
func list[T comparable](corners [][3]T, emit func(T)) [][3]uint32 {
	if len(corners) == 0 {
		return nil
	}
	indices, known := make([][3]uint32, len(corners)), map[T]uint32{}
	count := uint32(0)
	for i, triangle := range corners {
		for k, value := range triangle {
			indices[i][k] = known[value]
			if indices[i][k] == 0 {
				count++
				indices[i][k], known[value] = count, count
				emit(value)
			}
		}
	}
	return indices
}

// writeLibrary writes the MTL and its textures, and returns the name that each material has in it.
func writeLibrary(stem string, used []*material.Material, options Options) (map[*material.Material]string, error) {
	names, taken := map[*material.Material]string{}, meshio.Names{}
	var pictures meshio.Pictures
	textureName := func(picture image.Image) string { return fmt.Sprintf("%s_%d.png", stem, pictures.Index(picture)+1) }
	err := options.WriteAsset(stem+".mtl", func(w io.Writer) error {
		out := meshio.NewWriter(w).Text("# Made by Hewn\n")
		for _, m := range used {
			c := meshio.ColorOf(m)
			names[m] = taken.Unique(cmp.Or(meshio.Token(m.Name), fmt.Sprintf("color_%x", c[:3])))
			writeMaterial(out, names[m], m)
			if m.Texture != nil {
				out.Text("map_Kd " + textureName(m.Texture) + "\n")
			}
		}
		return out.Flush()
	})
	for _, picture := range pictures.All {
		if err == nil {
			err = options.WriteAsset(textureName(picture), func(w io.Writer) error { return png.Encode(w, picture) })
		}
	}
	return names, err
}

func writeMaterial(out *meshio.Writer, name string, m *material.Material) {
	r, g, b := m.Color.SRGB()
	short := func(x float64) string { return fmt.Sprintf("%.6g", x) }
	triple := func(r, g, b float64) string { return short(r) + " " + short(g) + " " + short(b) }
	out.Text("\nnewmtl " + name + "\nKd " + triple(r, g, b) + "\nKs " + triple(m.Specular/2, m.Specular/2, m.Specular/2))
	out.Text("\nNs " + short(max(0, min(1000, 2/math.Pow(m.Roughness, 4)-2))) + "\nNi " + short(cmp.Or(m.IOR, 1.5)))
	out.Text("\nd " + short(1-m.Transparency) + "\nillum 2\nPr " + short(m.Roughness) + "\nPm " + short(m.Metallic) + "\n")
	if m.Emission != (material.Color{}) {
		out.Text("Ke " + triple(m.Emission.R, m.Emission.G, m.Emission.B) + "\n")
	}
	if m.Transmission > 0 {
		out.Text("Tf " + triple(m.Transmission, m.Transmission, m.Transmission) + "\n")
	}
}
