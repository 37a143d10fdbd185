package main

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/hewn3d/hewn/cmd/internal/cli"
	"github.com/hewn3d/hewn/farm"
)

// tokenVariable holds the farm's token. It is no flag, since process lists show those.
const tokenVariable = "HEWN_FARM_TOKEN"

func farmToken() string { return strings.TrimSpace(os.Getenv(tokenVariable)) }

type farmCommand struct {
	Serve serveCommand `cmd:"" help:"Keep the queue and the results: a NATS server with JetStream."`
	Work  workCommand  `cmd:"" help:"Do a farm's tasks until stopped."`
}

// Help is the text of --help.
func (*farmCommand) Help() string {
	return `A farm spreads a render over many machines. Its secret is in ` + tokenVariable + `.

Examples:

  hewn farm serve --listen :4222
  hewn farm work nats://server:4222
  hewn render scene.yaml --mode path --farm nats://server:4222`
}

func (c *farmCommand) run(j *job) error {
	if c.Work.URL != nil {
		return hinted(c.Work.run(j))
	}
	return hinted(c.Serve.run(j))
}

// hinted adds the remedy to an error that concerns the token.
func hinted(err error) error {
	switch {
	case errors.Is(err, farm.ErrRefused):
		return fmt.Errorf("%w; set %s to the server's, or give --creds", err, tokenVariable)
	case errors.Is(err, farm.ErrExposed):
		return fmt.Errorf("%w; set %s to a long random secret, the same on every machine", err, tokenVariable)
	}
	return err
}

type serveCommand struct {
	Listen string        `placeholder:"HOST:PORT" help:"Where to listen (default: 127.0.0.1:4222). Beyond loopback, HEWN_FARM_TOKEN must be set."`
	Store  string        `placeholder:"DIR" help:"Keep jobs here (default: hewn/farm in the user's cache)."`
	Lease  time.Duration `placeholder:"DURATION" help:"Give a silent worker's tasks to others after this long (default: 10s)."`
	tlsFlags
}

func (c *serveCommand) run(j *job) error {
	config, authority, err := c.load()
	switch {
	case err != nil:
		return err
	case config != nil && c.Certificate == "":
		return usagef("a server's --tls-ca needs --tls-cert and --tls-key")
	case authority != nil:
		config.ClientCAs, config.ClientAuth = authority, tls.RequireAndVerifyClientCert
	}
	if c.Store == "" {
		cache, err := os.UserCacheDir()
		if err != nil {
			return usagef("name a directory with --store, since there is no default: %v", err)
		}
		c.Store = filepath.Join(cache, "hewn", "farm")
	}
	return farm.Serve(j.ctx, c.Store, farm.ServerOptions{
		Listen: c.Listen, Token: farmToken(), TLS: config, Version: cli.VersionNumber(), Lease: c.Lease, Log: j.logLine,
		Ready: func(url string) {
			j.detail("url", url)
			j.printf("listening on %s\n", url)
		},
	})
}

type workCommand struct {
	URL *string `arg:"" help:"The farm's server, such as nats://host:4222, or several with commas between."`
	accessFlags
}

func (c *workCommand) run(j *job) error {
	if err := checkFarmAddress(*c.URL); err != nil {
		return err
	}
	options, err := c.options(j)
	if err != nil {
		return err
	}
	options.Log = j.logLine
	return farm.Work(j.ctx, *c.URL, farm.LoadPicture, options)
}

// logLine is a note from a command that runs for days.
func (j *job) logLine(line string) { j.notef("%s %s", time.Now().Format(time.DateTime), line) }

// checkFarmAddress refuses an address with a secret in it, without repeating it.
func checkFarmAddress(url string) error {
	if strings.Contains(url, "@") {
		return usagef("the farm's address must not hold a token or a password, since process lists show it; set %s, or give --creds", tokenVariable)
	}
	return nil
}

// accessFlags say how a client or a worker gets into a farm.
type accessFlags struct {
	Credentials string `name:"creds" placeholder:"FILE" help:"A NATS credentials file, for a cluster that asks for one."`
	tlsFlags
}

func (f *accessFlags) options(j *job) (farm.Options, error) {
	config, authority, err := f.load()
	if config != nil {
		config.RootCAs = authority
	}
	return farm.Options{
		Token: farmToken(), Credentials: f.Credentials, TLS: config, Version: cli.VersionNumber(),
		Log: func(line string) { j.notef("%s", line) },
	}, err
}

type tlsFlags struct {
	Certificate string `name:"tls-cert" placeholder:"FILE" help:"This machine's TLS certificate, as PEM."`
	Key         string `name:"tls-key" placeholder:"FILE" help:"That certificate's private key."`
	Authority   string `name:"tls-ca" placeholder:"FILE" help:"Accept only a peer whose certificate this authority has signed."`
}

// load reads the files. It returns no configuration if none is named.
func (f *tlsFlags) load() (config *tls.Config, authority *x509.CertPool, err error) {
	switch {
	case *f == tlsFlags{}:
		return nil, nil, nil
	case (f.Certificate == "") != (f.Key == ""):
		return nil, nil, usagef("--tls-cert and --tls-key go together")
	}
	config = &tls.Config{MinVersion: tls.VersionTLS12}
	if f.Certificate != "" {
		pair, err := tls.LoadX509KeyPair(f.Certificate, f.Key)
		if err != nil {
			return nil, nil, fmt.Errorf("%s and %s: %w", f.Certificate, f.Key, err)
		}
		config.Certificates = []tls.Certificate{pair}
	}
	if f.Authority != "" {
		text, err := os.ReadFile(f.Authority)
		if err != nil {
			return nil, nil, err
		}
		authority = x509.NewCertPool()
		if !authority.AppendCertsFromPEM(text) {
			return nil, nil, inFile(f.Authority, errors.New("there is no PEM certificate in it"))
		}
	}
	return config, authority, nil
}
