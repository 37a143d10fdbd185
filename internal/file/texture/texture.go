// Package texture reads the images that models refer to, within limits.
package texture

import (
	"bytes"
	"cmp"
	"errors"
	"image"
	_ "image/gif"  // registers the format
	_ "image/jpeg" // registers the format
	_ "image/png"  // registers the format

	_ "golang.org/x/image/bmp"  // registers the format
	_ "golang.org/x/image/tiff" // registers the format
	_ "golang.org/x/image/webp" // registers the format

	"github.com/hewn3d/hewn/internal/input"
)

// Decode reads a PNG, JPEG, GIF, BMP, TIFF, WebP or TGA image. A TIFF of signed or
// floating-point samples gives an [*Elevation]. The error is an *input.Error.
func Decode(file *input.File) (image.Image, error) {
	if bytes.HasPrefix(file.Data, []byte("\xabKTX ")) {
		return nil, file.Errorf(0, 0, "KTX2 images are not read; export the model with PNG, JPEG or WebP textures")
	}
	if d := readDirectory(file.Data); d != nil && d.holdsHeights() {
		heights, err := decodeElevation(file, d)
		if err != nil {
			return nil, cmp.Or(file.Err(), file.Wrap(err))
		}
		return heights, nil
	}
	config, _, err := image.DecodeConfig(bytes.NewReader(file.Data))
	isTGA := false
	if errors.Is(err, image.ErrFormat) {
		config, isTGA = tgaConfig(file.Data)
		if !isTGA {
			return nil, file.Errorf(0, 0, "this is no PNG, JPEG, GIF, BMP, TIFF, WebP or true-colour TGA image")
		}
	} else if err != nil {
		return nil, file.Errorf(0, 0, "the image is damaged: %w", err)
	}
	if err := admit(file, config.Width, config.Height, 4); err != nil {
		return nil, file.Wrap(err)
	}
	var picture image.Image
	if isTGA {
		picture, err = decodeTGA(file.Data, config)
	} else {
		picture, _, err = image.Decode(file.Reader(file.Data))
	}
	if err != nil {
		return nil, cmp.Or(file.Err(), file.Errorf(0, 0, "the image is damaged: %w", err))
	}
	return picture, nil
}

// admit counts an image against the limits.
func admit(file *input.File, width, height int, bytesPerPixel int64) error {
	pixels := int64(width) * int64(height)
	if most := file.Limits().Pixels; pixels > int64(most) {
		return input.Exceeded("the number of pixels", "pixels", most)
	}
	if pixels <= 0 {
		return errors.New("the image has no pixels")
	}
	return file.Reserve(bytesPerPixel * pixels)
}

// Cache loads each texture of a model once, by the name that the model gives it.
type Cache map[string]image.Image

// Load returns the image that parent refers to on a line. A model is of use without its textures, so
// a failure is only a warning and gives nil, unless it comes of a limit or the context.
func (c Cache) Load(parent *input.File, line int, reference string) (image.Image, error) {
	picture, known := c[reference]
	if known {
		return picture, nil
	}
	file, err := parent.OpenAsset(reference)
	if err == nil {
		picture, err = Decode(file)
	}
	if input.IsFatal(err) {
		return nil, parent.Errorf(line, 0, "%w", err)
	} else if err != nil {
		parent.Warnf(line, 0, "a texture is left out: %w", err)
	}
	c[reference] = picture
	return picture, nil
}
