package scenefile

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"image"
	"image/png"
	"io"
	"math"
	"slices"

	"github.com/hewn3d/hewn/format/obj"
	"github.com/hewn3d/hewn/format/ply"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/meshio"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/scene"
)

// assetKey is the hash of a further file's content.
type assetKey [sha256.Size]byte

// newAsset returns the name, without its ending, for one more file of a kind. It fails if there is
// nowhere to store one.
func (e *encoder) newAsset(kind string) string {
	if e.options.WriteAsset == nil {
		e.fail(fmt.Errorf("the scene's %s needs a file beside the scene file, and there is no WriteAsset to take it", kind))
	}
	e.assetCounts[kind]++
	return fmt.Sprintf("%s-%s%d", cmp.Or(meshio.AssetStem(e.options.Name), "scene"), kind, e.assetCounts[kind])
}

// asset stores what write produces, unless a file with that content is there, and returns its name.
func (e *encoder) asset(kind, ending string, write func(io.Writer) error) string {
	var content bytes.Buffer
	e.fail(write(&content))
	key := sha256.Sum256(content.Bytes())
	if e.assets[key] == "" {
		e.assets[key] = e.newAsset(kind) + ending
		e.store(e.assets[key], func(w io.Writer) error {
			_, err := w.Write(content.Bytes())
			return err
		})
	}
	return e.assets[key]
}

func (e *encoder) store(name string, write func(io.Writer) error) {
	if e.err == nil {
		e.err = e.options.WriteAsset(name, write)
	}
}

func hasMixedMaterials(mesh *geom.Mesh) bool {
	return slices.ContainsFunc(mesh.Materials, func(m *material.Material) bool { return m != mesh.Materials[0] })
}

// soleMaterial returns the material that all of a mesh's triangles have, or nil. The scene file states
// that one itself, which an MTL could not do in full.
func soleMaterial(mesh *geom.Mesh) *material.Material {
	if mesh == nil || hasMixedMaterials(mesh) {
		return nil
	}
	return mesh.Material(0)
}

// mesh stores a mesh as a PLY or, if it has more than a shape and a sole material, as an OBJ.
func (e *encoder) mesh(mesh *geom.Mesh) string {
	if hasMixedMaterials(mesh) {
		if slices.ContainsFunc(meshio.UsedMaterials(mesh), exceedsMTL) {
			e.warn("a mesh with several materials has them in an MTL file, which holds no pattern, tint depth or colour brighter than white")
		}
		stem := e.newAsset("mesh")
		e.store(stem+".obj", func(w io.Writer) error {
			return obj.Write(w, mesh, obj.Options{Name: stem, WriteAsset: e.options.WriteAsset})
		})
		return stem + ".obj"
	}
	plain := *mesh
	plain.Materials = nil
	if len(mesh.Normals)+len(mesh.UVs) > 0 {
		return e.asset("mesh", ".obj", func(w io.Writer) error { return obj.Write(w, &plain, obj.Options{}) })
	}
	return e.asset("mesh", ".ply", func(w io.Writer) error { return ply.Write(w, &plain, ply.Options{}) })
}

func exceedsMTL(m *material.Material) bool {
	return m.Pattern.Kind != "" || m.TintDepth > 0 || max(m.Color.R, m.Color.G, m.Color.B) > 1
}

func (e *encoder) cloud(cloud *geom.PointCloud) string {
	return e.asset("cloud", ".ply", func(w io.Writer) error { return ply.WritePoints(w, cloud, ply.Options{}) })
}

func (e *encoder) texture(picture image.Image) string {
	index := e.pictures.Index(picture)
	if index == len(e.pictureName) {
		name := e.asset("texture", ".png", func(w io.Writer) error { return png.Encode(w, picture) })
		e.pictureName = append(e.pictureName, name)
		e.textures[name] = picture
	}
	return e.pictureName[index]
}

// panorama stores an environment as a flat Radiance picture.
func (e *encoder) panorama(p *scene.Environment) string {
	if p.Width < 1 || p.Height < 1 || len(p.Pixels) != p.Width*p.Height || !(p.Strength >= 0 && p.Strength+math.Abs(p.Turn) <= largest) {
		e.fail(errors.New("the environment needs a pixel for each place in its width and height, and a finite strength and turn"))
	}
	return e.asset("panorama", ".hdr", func(w io.Writer) error {
		out := meshio.NewWriter(w).Int("#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y ", p.Height).Int(" +X ", p.Width).Text("\n")
		allExact := true
		for _, pixel := range p.Pixels {
			coded, exact := toRGBE(pixel)
			out.Bytes(coded[:]...)
			allExact = allExact && exact
		}
		if !allExact {
			e.warn("the panorama is rounded to the eight bits a channel of an .hdr file")
		}
		return out.Flush()
	})
}

// toRGBE returns three mantissas and the exponent that they share (Ward's "real pixels"), and whether
// they hold the radiance exactly.
func toRGBE(radiance [3]float32) (coded [4]byte, exact bool) {
	const bias = 128
	brightest := float64(max(radiance[0], radiance[1], radiance[2]))
	_, exponent := math.Frexp(brightest)
	if !(brightest > 0) || exponent <= -bias {
		return coded, radiance == [3]float32{}
	}
	exponent = min(exponent, bias-1)
	coded[3] = byte(exponent + bias)
	exact = true
	for i, value := range radiance {
		mantissa := math.Ldexp(float64(value), 8-exponent)
		coded[i] = byte(max(0, min(math.Round(mantissa), 255)))
		exact = exact && float64(coded[i]) == mantissa
	}
	return coded, exact
}
