package octree

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"image/color"
	"math"

	"github.com/hewn3d/hewn/geom"
)

// FromVoxels returns the region octree of an array of voxels. It asks for the content of each voxel
// from (0, 0, 0) up to size once, from several goroutines; the rest of the grid is empty.
func FromVoxels(ctx context.Context, grid Grid, size [3]int, content func(x, y, z int) Content) (*Region, error) {
	classify := func(c Cell) (Content, bool) {
		switch {
		case c.X >= size[0] || c.Y >= size[1] || c.Z >= size[2]:
			return Content{}, true
		case c.Size == 1:
			return content(c.X, c.Y, c.Z), true
		}
		return Content{}, false
	}
	return Build(ctx, grid, func() Classifier { return classify }, BuildOptions{exhaustive: true})
}

// SliceOptions places a stack of slices and says what their pixels mean. The zero value is the default.
type SliceOptions struct {
	// Origin is the lower left corner of the lowest slice.
	Origin geom.Vec3
	// Pixel is the width of a pixel, which becomes that of a voxel. Zero means 1.
	Pixel float64
	// Thickness is that of one slice. Zero means the same as Pixel.
	Thickness float64
	// Content tells what a pixel holds, and is called from several goroutines. By default a pixel is
	// solid if it is at least half bright, against a black background.
	Content func(pixel color.RGBA64) Content
}

// FromSlices returns the region octree of a stack of cross-sections of equal size, such as a CT scan.
// The first image is the lowest, and each is seen from above, with X to the right and Y up.
func FromSlices(ctx context.Context, images []image.Image, options SliceOptions) (*Region, error) {
	if len(images) == 0 {
		return nil, errors.New("there are no slices")
	}
	size := images[0].Bounds().Size()
	for i, img := range images {
		if got := img.Bounds().Size(); got != size {
			return nil, fmt.Errorf("slice %d has %d by %d pixels, but the first has %d by %d", i+1, got.X, got.Y, size.X, size.Y)
		}
	}
	pixel, content := cmp.Or(options.Pixel, 1), options.Content
	perSlice := cmp.Or(options.Thickness, pixel) / pixel
	if !(pixel > 0 && perSlice > 0) {
		return nil, fmt.Errorf("pixels are %g wide and slices %g thick; both must be positive", pixel, options.Thickness)
	}
	if content == nil {
		content = func(c color.RGBA64) Content { return Content{Solid: isBright(c)} }
	}
	height := int(min(math.Round(float64(len(images))*perSlice), 1<<30))
	grid := Grid{options.Origin, pixel, DepthFor(max(size.X, size.Y, height))}
	return FromVoxels(ctx, grid, [3]int{size.X, size.Y, height}, func(x, y, z int) Content {
		return content(pixelAt(images[min(int((float64(z)+0.5)/perSlice), len(images)-1)], x, size.Y-1-y))
	})
}

// pixelAt counts from the upper left corner of the image.
func pixelAt(img image.Image, x, y int) color.RGBA64 {
	corner := img.Bounds().Min
	if direct, ok := img.(image.RGBA64Image); ok {
		return direct.RGBA64At(corner.X+x, corner.Y+y)
	}
	r, g, b, a := img.At(corner.X+x, corner.Y+y).RGBA()
	return color.RGBA64{uint16(r), uint16(g), uint16(b), uint16(a)}
}

func isBright(c color.RGBA64) bool { return 3*int(c.R)+6*int(c.G)+int(c.B) >= 10*0x8000 }

// Silhouette is the outline of a solid in one view.
type Silhouette struct {
	// Image is at least half bright where the solid is. The solid must lie wholly within it.
	Image image.Image
	// Camera takes a point (x, y, z, 1) to (u w, v w, w), where u and v count pixels from the upper
	// left corner of the image and w is positive in front of the camera. It may be parallel or perspective.
	Camera [3][4]float64
}

// ParallelView returns the silhouette whose image has its middle at center. The vectors right and up,
// at right angles, lead from there to the middles of its right and upper edges.
func ParallelView(img image.Image, center, right, up geom.Vec3) Silhouette {
	row := func(toEdge geom.Vec3, pixels int) [4]float64 {
		v := toEdge.Scale(float64(pixels) / 2 / toEdge.Dot(toEdge))
		return [4]float64{v.X, v.Y, v.Z, float64(pixels)/2 - v.Dot(center)}
	}
	return Silhouette{img, [3][4]float64{row(right, img.Bounds().Dx()), row(up.Neg(), img.Bounds().Dy()), {3: 1}}}
}

// FromSilhouettes returns the visual hull: the voxels whose centres lie within the outline in every view.
func FromSilhouettes(ctx context.Context, grid Grid, views []Silhouette, options BuildOptions) (*Region, error) {
	outlines := make([]outline, len(views))
	for i, view := range views {
		if view.Image == nil || !geom.Transform(view.Camera).IsFinite() {
			return nil, fmt.Errorf("silhouette %d needs an image and a finite camera", i+1)
		}
		outlines[i] = newOutline(view)
	}
	classify := func(c Cell) (Content, bool) {
		centers, uniform := grid.centers(c), true
		for i := range outlines {
			answer := outlines[i].cover(centers)
			if answer == CoversNone {
				return Content{}, true
			}
			uniform = uniform && answer == CoversAll
		}
		return Content{Solid: true}, uniform
	}
	return Build(ctx, grid, func() Classifier { return classify }, options)
}

// outline is a silhouette as a summed-area table, which counts the bright pixels of any rectangle at once.
type outline struct {
	camera        geom.Transform
	width, height int
	sums          []uint32
}

func newOutline(view Silhouette) outline {
	width, height := view.Image.Bounds().Dx(), view.Image.Bounds().Dy()
	sums := make([]uint32, (width+1)*(height+1))
	for y := range height {
		var inRow uint32
		for x := range width {
			if isBright(pixelAt(view.Image, x, y)) {
				inRow++
			}
			sums[(y+1)*(width+1)+x+1] = sums[y*(width+1)+x+1] + inRow
		}
	}
	return outline{view.Camera, width, height, sums}
}

// cover tells how much of the rectangle around a box's picture is bright.
func (o *outline) cover(b geom.Box) Coverage {
	picture, behind := geom.BoxOf(), 0
	for i := range 8 {
		if p := o.camera.Point(b.Corner(i)); p.Z > 0 {
			picture = picture.Extend(geom.V(p.X/p.Z, p.Y/p.Z, 0))
		} else {
			behind++
		}
	}
	if behind > 0 {
		return coverage(behind < 8, false)
	}
	width, height := float64(o.width), float64(o.height)
	edge := func(u, limit float64) int { return int(min(max(u, 0), limit)) }
	left, right := edge(picture.Min.X, width), edge(math.Floor(picture.Max.X)+1, width)
	top, bottom := edge(picture.Min.Y, height), edge(math.Floor(picture.Max.Y)+1, height)
	upper, lower := o.sums[top*(o.width+1):], o.sums[bottom*(o.width+1):]
	bright := int(lower[right] - lower[left] - upper[right] + upper[left])
	within := picture.Min.X >= 0 && picture.Min.Y >= 0 && picture.Max.X < width && picture.Max.Y < height
	return coverage(bright > 0, within && bright == (right-left)*(bottom-top))
}
