package splat

// Unpainted returns the same splats without their colours.
func (c *Cloud) Unpainted() *Cloud {
	source := *c.Source
	source.Colors = nil
	plain := *c
	plain.Source = &source
	plain.Colors = nil
	plain.materials = nil
	return &plain
}
