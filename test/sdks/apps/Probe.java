import io.opentelemetry.api.GlobalOpenTelemetry;
import io.opentelemetry.api.baggage.Baggage;
import io.opentelemetry.api.trace.*;
import io.opentelemetry.context.Context;
import java.util.TreeMap;
import java.util.logging.Logger;

/** Sends each signal, and prints what it can see of the sampler and the propagators. */
public class Probe {
  public static void main(String[] args) {
    Tracer tracer = GlobalOpenTelemetry.getTracer("app");
    int sampled = 0;
    for (int count = 0; count < 2000; count++)
      if (tracer.spanBuilder("root").startSpan().getSpanContext().isSampled()) sampled++;
    System.out.println("probe roots " + Math.round(sampled / 500.0) / 4.0);

    // A sampler by ratio takes a trace with the first ID at any ratio above 0, and one with the second only at 1.
    StringBuilder children = new StringBuilder();
    for (String id : new String[] {"10000000000000000000000000000001", "10000000000000007ffffffffffffff0"})
      for (TraceFlags flags : new TraceFlags[] {TraceFlags.getSampled(), TraceFlags.getDefault()}) {
        SpanContext parent = SpanContext.createFromRemoteParent(id, "1000000000000001", flags, TraceState.getDefault());
        Span span = tracer.spanBuilder("work").setParent(Context.root().with(Span.wrap(parent))).startSpan();
        children.append(span.isRecording() ? "y" : "n");
        span.setAttribute("long", "0123456789").end();
      }
    System.out.println("probe children " + children);

    Context context = Context.root().with(tracer.spanBuilder("call").startSpan()).with(Baggage.builder().put("a", "b").build());
    TreeMap<String, String> headers = new TreeMap<>();
    GlobalOpenTelemetry.getPropagators().getTextMapPropagator().inject(context, headers, TreeMap::put);
    System.out.println("probe propagation " + headers.keySet());

    GlobalOpenTelemetry.getMeter("app").counterBuilder("calls").build().add(1);
    Logger.getLogger("app").info("done");
  }
}
