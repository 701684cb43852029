package dev.lintel.bench;

import dev.lintel.bench.Table.Target;
import dev.lintel.bench.rig.Contender;
import dev.lintel.bench.rig.Folder;
import dev.lintel.bench.rig.Gateways;
import dev.lintel.bench.rig.Peers;
import dev.lintel.bench.rig.Program;
import dev.lintel.bench.rig.SignIns;
import dev.lintel.bench.rig.Wrk.Result;
import java.util.List;

/** Signed-in requests over many sessions, on SQLite and on Redis, beside a gateway that has only one. */
final class SessionsPart {
    /** Activity is written to the store this often, and a shorter run could miss the cost of it. */
    private static final int ACTIVITY_SECONDS = 30;

    private SessionsPart() {}

    static void measure(Run run) throws Exception {
        Crowd crowd = run.crowd();
        Folder redisFolder = run.rig.folder("redis");
        String store = "session: {store: \"redis://127.0.0.1:" + redisFolder.port() + "\"}\n";
        Program redis = Peers.redis(redisFolder);
        try (redis;
                Contender crowded = crowd.serve("", "");
                Contender single = Gateways.start(run.rig);
                Contender shared = Gateways.start(run.rig, run.rig.folder("lintel"), store, "")) {
            List<String> inRedis = SignIns.atLintel(run.rig, shared).add(0, 1000);
            crowd.visit(0, crowd.cookies().size());
            Series<Result> many = run.requests(crowd.toString(), crowded, crowd.cookies(), 25, ACTIVITY_SECONDS);
            Series<Result> onRedis = run.requests("Redis", shared, inRedis, 25, 10);
            Series<Result> one = run.requests(
                    "one session", single, List.of(run.rig.provider().signIn(single)), 25, 10);
            run.interleave(List.of(one, onRedis, many));

            double base = one.median(Result::perSecond);
            run.table.ratio(
                    "Signed-in requests over " + crowd + ", beside one",
                    "/s",
                    many.median(Result::perSecond),
                    base,
                    Target.atLeast(0.8));
            run.table.ratio(
                    "Signed-in requests over 1,000 sessions on Redis, beside one on SQLite",
                    "/s",
                    onRedis.median(Result::perSecond),
                    base,
                    Target.atLeast(0.9));
            run.table.figure(
                    "Resident size with " + crowd + " in use, default heap",
                    " MB",
                    crowded.residentMegabytes(),
                    Target.NONE);
        }
    }
}
