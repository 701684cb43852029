package dev.lintel.web.internal.cli;

import dev.lintel.web.internal.gateway.Gateway;
import dev.lintel.web.internal.gateway.Logging;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        description = {
            "Runs the gateway.",
            "It reloads when the configuration or the keys change, and on SIGHUP. The log goes to standard error."
        },
        footerHeading = "%nExample:%n",
        footer = "  lintel serve --config /etc/lintel/lintel.yaml")
final class ServeCommand implements Runnable {
    @Mixin
    private final ConfigOption config = new ConfigOption();

    private final Terminal terminal;

    ServeCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public void run() {
        Foreground.run(this::start, Gateway::poll, Gateway::close);
    }

    private Gateway start() {
        // Until there is a handler, SIGHUP ends the process.
        Foreground.onHangUp(() -> {});
        Gateway gateway = new Gateway(config.file(), terminal.env(), style -> Logging.start(terminal.err(), style));
        Foreground.onHangUp(gateway::reload);
        return gateway;
    }
}
