package dev.lintel.bench;

import dev.lintel.bench.Table.Target;
import java.util.List;
import java.util.regex.Pattern;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** The JMH benchmarks. Each trial is a new JVM with one thread. */
final class LibraryPart {
    private LibraryPart() {}

    static void measure(Run run) throws Exception {
        Series<Double> signed = series(run, "LintelSaml.signed");
        Series<Double> bareSigned = series(run, "BareOpenSaml.signed");
        Series<Double> javaSaml = series(run, "JavaSaml.signed");
        Series<Double> encrypted = series(run, "LintelSaml.encrypted");
        Series<Double> bareEncrypted = series(run, "BareOpenSaml.encrypted");
        Series<Double> request = series(run, "LintelSaml.request");
        Series<Double> bareRequest = series(run, "BareOpenSaml.request");
        Series<Double> token = series(run, "IdTokens.lintel");
        Series<Double> nimbus = series(run, "IdTokens.nimbus");
        run.interleave(
                List.of(signed, bareSigned, javaSaml, encrypted, bareEncrypted, request, bareRequest, token, nimbus));

        row(run, "Validating a signed response, beside bare OpenSAML", signed, bareSigned, 1.5);
        row(run, "Validating a signed response, beside java-saml", signed, javaSaml, 0.05);
        row(run, "Validating an encrypted response, beside bare OpenSAML", encrypted, bareEncrypted, 0.5);
        row(run, "Making a signed AuthnRequest, beside bare OpenSAML", request, bareRequest, 0.5);
        row(run, "Validating an ID token, beside Nimbus's `IDTokenValidator`", token, nimbus, 1.2);
    }

    private static Series<Double> series(Run run, String benchmark) {
        // The compiler needs longer for the XML stack.
        int warmUp = benchmark.contains("Saml") ? 15 : 4;
        return new Series<>(
                benchmark,
                () -> new Runner(new OptionsBuilder()
                                .include(Pattern.quote(benchmark) + "$")
                                .forks(1)
                                .jvmArgs("-Xmx1g")
                                .warmupIterations(1)
                                .warmupTime(
                                        TimeValue.seconds(run.seconds(warmUp).toSeconds()))
                                .measurementIterations(1)
                                .measurementTime(
                                        TimeValue.seconds(run.seconds(5).toSeconds()))
                                .shouldFailOnError(true)
                                .verbosity(VerboseMode.SILENT)
                                .build())
                        .runSingle()
                        .getPrimaryResult()
                        .getScore());
    }

    private static void row(Run run, String work, Series<Double> lintel, Series<Double> beside, double bound) {
        run.table.ratio(work, " µs", lintel.median(time -> time), beside.median(time -> time), Target.atMost(bound));
    }
}
