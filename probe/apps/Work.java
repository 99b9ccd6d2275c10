import io.opentelemetry.api.GlobalOpenTelemetry;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.baggage.Baggage;
import io.opentelemetry.api.logs.Severity;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.context.Context;
import java.net.HttpURLConnection;
import java.net.URI;

/** What probe/observation.ts expects of an application. */
public class Work {
  public static void main(String[] args) throws Exception {
    run(GlobalOpenTelemetry.get(), args[0]);
  }

  static void run(OpenTelemetry otel, String url) throws Exception {
    var call = (HttpURLConnection) URI.create(url).toURL().openConnection();
    try {
      var span = otel.getTracer("probe").spanBuilder("probe-span").setSpanKind(SpanKind.SERVER)
          .setAttribute("url.path", "/work").setAttribute("long", "0123456789abcdef").startSpan();
      try (var scope = Context.root().with(span).with(Baggage.builder().put("k", "v").build()).makeCurrent()) {
        otel.getMeter("probe").counterBuilder("probe.count").build().add(1);
        otel.getMeter("probe").histogramBuilder("probe.time").build().record(3);
        otel.getLogsBridge().get("probe").logRecordBuilder().setSeverity(Severity.INFO).setBody("probe-log").emit();
        otel.getPropagators().getTextMapPropagator().inject(Context.current(), call, HttpURLConnection::setRequestProperty);
      }
      span.end();
    } catch (RuntimeException error) {
      System.out.println("PROBE-RAISED " + error);
    }
    call.getInputStream().close();
  }
}
