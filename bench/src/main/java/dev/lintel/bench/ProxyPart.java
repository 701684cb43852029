package dev.lintel.bench;

import dev.lintel.bench.Table.Target;
import dev.lintel.bench.rig.Contender;
import dev.lintel.bench.rig.Gateways;
import dev.lintel.bench.rig.Peers;
import dev.lintel.bench.rig.Wrk.Result;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Signed-in requests through Lintel, through the three Apache modules, and through nginx with no authentication. */
final class ProxyPart {
    private ProxyPart() {}

    static void measure(Run run) throws Exception {
        try (Contender lintel = Gateways.start(run.rig);
                Contender nginx = Peers.nginx(run.rig);
                Contender mellon = Peers.mellon(run.rig);
                Contender openidc = Peers.openidc(run.rig);
                Contender shibboleth = Peers.shibboleth(run.rig)) {
            String cookie = run.rig.provider().signIn(lintel);
            Gateways.verifyIdentityToken(lintel, cookie);
            Series<Result> ours = run.requests("Lintel", lintel, List.of(cookie), 30, 5);
            Series<Result> ceiling = run.requests("nginx", nginx, List.of(cookie), 2, 5);
            List<Contender> modules = List.of(mellon, openidc, shibboleth);
            List<Series<Result>> theirs = new ArrayList<>();
            for (Contender module : modules) {
                theirs.add(run.requests(
                        module.name(), module, List.of(run.rig.provider().signIn(module)), 2, 5));
            }
            run.interleave(
                    Stream.concat(Stream.of(ours, ceiling), theirs.stream()).toList());

            report(run.table, ours, ceiling, theirs);
            for (Contender module : modules) {
                run.table.ratio(
                        "Resident size after that, beside Apache with " + module.name(),
                        " MB",
                        lintel.residentMegabytes(),
                        module.residentMegabytes(),
                        Target.NONE);
            }
        }
    }

    private static void report(Table table, Series<Result> ours, Series<Result> ceiling, List<Series<Result>> theirs) {
        double rate = ours.median(Result::perSecond);
        for (Series<Result> module : theirs) {
            table.ratio(
                    "Signed-in requests, beside " + module.name(),
                    "/s",
                    rate,
                    module.median(Result::perSecond),
                    Target.atLeast(2));
        }
        table.ratio(
                "Signed-in requests, beside nginx with no authentication",
                "/s",
                rate,
                ceiling.median(Result::perSecond),
                Target.atLeast(0.75));
        Series<Result> best =
                Collections.min(theirs, Comparator.comparingDouble(module -> module.median(Result::p99Millis)));
        table.ratio(
                "Their p99, beside the best of the modules (" + best.name() + ")",
                " ms",
                ours.median(Result::p99Millis),
                best.median(Result::p99Millis),
                Target.atMost(1));
    }
}
