package as4cert.interop;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.helger.json.IJsonObject;
import com.helger.json.JsonArray;
import com.helger.json.JsonObject;
import com.helger.json.serialize.JsonReader;
import com.helger.mime.CMimeType;
import com.helger.phase4.attachment.AS4OutgoingAttachment;
import com.helger.phase4.model.MessageProperty;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import java.io.IOException;
import java.nio.charset.Charset;
import java.security.cert.CertificateException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.function.BiConsumer;
import org.slf4j.LoggerFactory;

/** The protocol of docs/drivers.md, over HTTP POST. */
record Driver(Journal journal, Sender sender, Route route) implements HttpHandler {

  @Override
  public void handle(HttpExchange exchange) throws IOException {
    serve(exchange, this::answer);
  }

  interface Operations {
    IJsonObject answer(IJsonObject call) throws CertificateException;
  }

  static void serve(HttpExchange exchange, Operations operations) throws IOException {
    try (exchange) {
      var call = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
      int status = 200;
      IJsonObject answer;
      try {
        answer = operations.answer(JsonReader.builder().source(call).readAsObject());
      } catch (CertificateException | RuntimeException e) {
        // Not "rejected": the suite would judge that as phase4's behaviour.
        LoggerFactory.getLogger(Driver.class).error("A driver call failed", e);
        status = 500;
        answer = status("failed").add("reason", e.toString());
      }
      var body = answer.getAsJsonString().getBytes(UTF_8);
      exchange.getResponseHeaders().set("Content-Type", "application/json");
      exchange.sendResponseHeaders(status, body.length);
      exchange.getResponseBody().write(body);
    }
  }

  private IJsonObject answer(IJsonObject call) throws CertificateException {
    return switch (call.getAsString("operation")) {
      case "submit" -> submit(call);
      case "introduce" -> introduce(partner(call.getAsObject("partner")));
      case "routes" -> routes();
      default -> fromJournal(journal, call);
    };
  }

  /** The operations that are the same in every market. */
  static IJsonObject fromJournal(Journal journal, IJsonObject call) {
    var id = call.getAsString("message_id");
    return switch (call.getAsString("operation")) {
      case "ping" -> status("ok");
      case "delivered" -> status("ok").add("deliveries", journal.deliveries(id));
      case "reported" -> status("ok").add("reports", journal.reports(id));
      case "pull" -> status("unsupported").add("reason", "phase4 sends no receipt after a pull");
      default -> status("unsupported");
    };
  }

  /** phase4 has no notion of a new partner, so this is what its operator would do. */
  private IJsonObject introduce(Sender.Partner partner) {
    var ping =
        AS4OutgoingAttachment.builder()
            .data("ping".getBytes(UTF_8))
            .mimeType(CMimeType.APPLICATION_OCTET_STREAM)
            .compressionGZIP()
            .build();
    sender.test(partner, ping).done().join();
    sender.pathSwitch(partner, Bdew.REQUEST_SWITCH).done().join();
    return status("ok");
  }

  private IJsonObject routes() {
    var entry =
        new JsonObject().add("partner_id", route.partnerId()).add("address", route.address());
    return status("ok").add("routes", new JsonArray().add(entry));
  }

  private IJsonObject submit(IJsonObject call) throws CertificateException {
    if ("pull".equals(call.getAsString("binding"))) {
      return status("unsupported").add("reason", "phase4 keeps no messages for pulling");
    }
    var service = call.getAsString("service");
    var action = call.getAsString("action");
    if (!Bdew.offers(service, action)) {
      return status("rejected").add("reason", "no P-Mode has this service and action");
    }
    var properties = new ArrayList<MessageProperty>();
    eachProperty(
        call,
        (name, value) -> properties.add(MessageProperty.builder().name(name).value(value).build()));
    var payloads = new ArrayList<AS4OutgoingAttachment>();
    for (var payload : call.getAsArray("payloads")) {
      payloads.add(attachment(payload.getAsObject()).build());
    }
    var partner = partner(call.getAsObject("partner"));
    if (partner.encryptionCertificate() == null && !payloads.isEmpty()) {
      // The certificate is a required setting: without it, phase4 would send in the clear.
      return status("rejected").add("reason", "the partner has no encryption certificate");
    }
    var id = sender.start(partner, service, action, properties, payloads).id();
    var used =
        new JsonArray()
            .add("partner.id")
            .add("partner.url")
            .add("partner.encryption_certificate")
            .add("properties");
    return status("ok").add("message_id", id).add("used", used);
  }

  private static Sender.Partner partner(IJsonObject json) throws CertificateException {
    var pem = json.getAsString("encryption_certificate");
    return new Sender.Partner(
        json.getAsString("id"),
        json.getAsString("type"),
        json.getAsString("url"),
        pem == null ? null : Stores.certificates(pem.getBytes(UTF_8))[0]);
  }

  static AS4OutgoingAttachment.Builder attachment(IJsonObject payload) {
    // BDEW fixes the MIME type and the compression, whatever the file holds.
    var attachment =
        AS4OutgoingAttachment.builder()
            .data(Base64.getDecoder().decode(payload.getAsString("content")))
            .mimeType(CMimeType.APPLICATION_OCTET_STREAM)
            .compressionGZIP();
    attachment.filename(payload.getAsString("file_name"));
    if (payload.containsKey("charset")) {
      attachment.charset(Charset.forName(payload.getAsString("charset")));
    }
    eachProperty(payload, attachment::addCustomProperty);
    return attachment;
  }

  static void eachProperty(IJsonObject owner, BiConsumer<String, String> consumer) {
    var properties = owner.getAsObject("properties");
    if (properties != null) {
      properties.keySet().forEach(name -> consumer.accept(name, properties.getAsString(name)));
    }
  }

  static IJsonObject status(String status) {
    return new JsonObject().add("status", status);
  }
}
