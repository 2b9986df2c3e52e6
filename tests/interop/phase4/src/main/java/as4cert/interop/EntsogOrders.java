package as4cert.interop;

import com.helger.httpclient.HttpClientSettings;
import com.helger.json.IJsonObject;
import com.helger.mime.parse.MimeTypeParser;
import com.helger.phase4.attachment.AS4OutgoingAttachment;
import com.helger.phase4.crypto.AS4CryptParams;
import com.helger.phase4.crypto.ECryptoKeyEncryptionAlgorithm;
import com.helger.phase4.crypto.ECryptoKeyIdentifierType;
import com.helger.phase4.model.MessageProperty;
import com.helger.phase4.model.message.MessageHelperMethods;
import com.helger.phase4.sender.AS4Sender;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLContext;
import org.apache.hc.client5.http.ssl.DefaultHostnameVerifier;
import org.apache.hc.core5.util.Timeout;
import org.apache.wss4j.common.WSS4JConstants;

/** Turns a submission of the driver protocol into a message that phase4 sends. */
record EntsogOrders(Entsog profile, Journal journal, SSLContext tls) {
  private static final List<String> OPTIONS =
      List.of("agreement", "ref_to_message_id", "token_reference", "from_role");
  private static final Map<String, ECryptoKeyIdentifierType> REFERENCES =
      Map.of(
          "X509v3", ECryptoKeyIdentifierType.BST_DIRECT_REFERENCE,
          "X509PKIPathv1", ECryptoKeyIdentifierType.BST_DIRECT_REFERENCE,
          "X509SubjectKeyIdentifier", ECryptoKeyIdentifierType.SKI_KEY_IDENTIFIER,
          "X509IssuerSerial", ECryptoKeyIdentifierType.ISSUER_SERIAL);

  IJsonObject submit(IJsonObject call) {
    if ("pull".equals(call.getAsString("binding"))) {
      return Driver.status("unsupported").add("reason", "phase4 keeps no messages for pulling");
    }
    // phase4 has no default: its caller names the agreement of every message.
    var agreement = profile.agreement(call.getAsString("agreement"));
    if (agreement == null
        || !profile.offers(call.getAsString("service"), call.getAsString("action"))) {
      return Driver.status("rejected").add("reason", "no P-Mode fits");
    }
    var id = MessageHelperMethods.createRandomMessageID();
    var message = secured(addressed(call, agreement), call, agreement).messageID(id);
    new Thread(() -> Sender.send(journal, id, message)).start();
    var answer = Driver.status("ok").add("message_id", id);
    OPTIONS.forEach(key -> answer.addIfNotNull(key, call.getAsString(key)));
    return answer;
  }

  private AS4Sender.BuilderUserMessage addressed(IJsonObject call, Agreement agreement) {
    var service = call.getAsString("service");
    var action = call.getAsString("action");
    var pmode = profile.pmode(profile.ownId, profile.partnerId, service, action, agreement);
    var type = profile.businessService.equals(service) ? "http://edigas.org/service" : null;
    var settings =
        new HttpClientSettings()
            .setSSLContext(tls)
            .setHostnameVerifier(new DefaultHostnameVerifier())
            .setFollowRedirects(false)
            .setConnectTimeout(Timeout.ofSeconds(3))
            .setResponseTimeout(Timeout.ofSeconds(20));
    var message =
        AS4Sender.builderUserMessage()
            .as4ProfileID(Entsog.PROFILE)
            .pmodeResolver(profile)
            .pmode(pmode)
            .httpClientFactory(settings)
            .endpointURL(call.getAsObject("partner").getAsString("url"))
            .refToMessageID(call.getAsString("ref_to_message_id"))
            .conversationID("")
            .agreementRef(agreement.id())
            .service(type, service)
            .action(action)
            .fromPartyID(profile.ownId)
            .fromPartyIDType(pmode.getInitiator().getIDType())
            .fromRole(call.getAsString("from_role", pmode.getInitiator().getRole()))
            .toPartyID(profile.partnerId)
            .toPartyIDType(pmode.getResponder().getIDType())
            .toRole(pmode.getResponder().getRole());
    Driver.eachProperty(
        call,
        (name, value) ->
            message.addMessageProperty(MessageProperty.builder().name(name).value(value)));
    for (var payload : call.getAsArray("payloads")) {
      message.addAttachment(part(payload.getAsObject()));
    }
    return message;
  }

  private static AS4OutgoingAttachment.Builder part(IJsonObject payload) {
    return Driver.attachment(payload)
        .mimeType(MimeTypeParser.safeParseMimeType(payload.getAsString("mime_type")));
  }

  /** Issuer and serial number are what phase4's own ENTSOG client uses, unless it is told. */
  private AS4Sender.BuilderUserMessage secured(
      AS4Sender.BuilderUserMessage message, IJsonObject call, Agreement agreement) {
    var form = call.getAsString("token_reference", "X509IssuerSerial");
    return message
        .cryptoFactorySign(agreement.signing())
        .cryptoFactoryCrypt(agreement.decryption())
        .receiverCertificate(agreement.partnerEncryption())
        .withSigningParams(
            params ->
                profile
                    .signing(params)
                    .setKeyIdentifierType(REFERENCES.get(form))
                    .setUseSingleCertificate(!form.equals("X509PKIPathv1")))
        .withCryptParams(
            params -> encryption(params, agreement).setKeyIdentifierType(REFERENCES.get(form)));
  }

  private static AS4CryptParams encryption(AS4CryptParams params, Agreement agreement) {
    return switch (agreement.keyType()) {
      case "RSA" ->
          params
              .setKeyEncAlgorithm(ECryptoKeyEncryptionAlgorithm.RSA_OAEP_XENC11)
              .setMGFAlgorithm(WSS4JConstants.MGF_SHA256)
              .setDigestAlgorithm(WSS4JConstants.SHA256);
      case "EC" -> params.setEDelivery2KeyAgreementECDHES();
      default -> params.setEDelivery2KeyAgreementX25519();
    };
  }
}
