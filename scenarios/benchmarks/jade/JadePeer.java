import jade.core.AID;
import jade.core.Agent;
import jade.core.Profile;
import jade.core.behaviours.SequentialBehaviour;
import jade.lang.acl.ACLMessage;
import jade.lang.acl.MessageTemplate;
import jade.proto.AchieveREInitiator;
import jade.proto.AchieveREResponder;
import jade.proto.ContractNetInitiator;
import jade.proto.ContractNetResponder;
import jade.wrapper.AgentContainer;
import java.util.Date;
import java.util.Vector;

/** The platform `Lab`: JADE's stock protocol classes in both roles. It prints each result as "heard WHAT TEXT". */
public class JadePeer {
  static void heard(String what, String text) {
    System.out.println("heard " + what + " " + text);
  }

  static ACLMessage inUtf8(ACLMessage message) {
    message.setDefaultEnvelope();
    message.getEnvelope().setPayloadEncoding("UTF-8");
    return message;
  }

  static ACLMessage reply(ACLMessage to, int performative, String content) {
    ACLMessage reply = to.createReply();
    reply.setPerformative(performative);
    reply.setContent(content);
    return inUtf8(reply);
  }

  static ACLMessage opening(int performative, String protocol, String content, String address, String... receivers) {
    ACLMessage message = new ACLMessage(performative);
    for (String name : receivers) {
      AID receiver = new AID(name, AID.ISGUID);
      receiver.addAddresses(address);
      message.addReceiver(receiver);
    }
    message.setProtocol(protocol);
    message.setContent(content);
    message.setReplyByDate(new Date(System.currentTimeMillis() + 120_000));
    return message;
  }

  static class Worker extends Agent {
    final int price;

    Worker(int price) {
      this.price = price;
    }

    protected void setup() {
      addBehaviour(new AchieveREResponder(this, AchieveREResponder.createMessageTemplate("fipa-request")) {
        protected ACLMessage handleRequest(ACLMessage request) {
          return reply(request, ACLMessage.AGREE, null);
        }

        protected ACLMessage prepareResultNotification(ACLMessage request, ACLMessage agreement) {
          return reply(request, ACLMessage.INFORM, request.getContent().toUpperCase());
        }
      });
      MessageTemplate calls = ContractNetResponder.createMessageTemplate("fipa-contract-net");
      addBehaviour(new ContractNetResponder(this, calls) {
        protected ACLMessage handleCfp(ACLMessage call) {
          return reply(call, ACLMessage.PROPOSE, String.valueOf(price));
        }

        protected ACLMessage handleAcceptProposal(ACLMessage call, ACLMessage bid, ACLMessage acceptance) {
          return reply(acceptance, ACLMessage.INFORM, call.getContent() + " for " + price);
        }
      });
    }
  }

  static class Boss extends Agent {
    final String home;
    final String solver;
    final String job;

    Boss(String home, String solver, String job) {
      this.home = home;
      this.solver = solver;
      this.job = job;
    }

    AchieveREInitiator ask(String what, String content, String address, String receiver) {
      return ask(what, opening(ACLMessage.REQUEST, "fipa-request", content, address, receiver));
    }

    AchieveREInitiator ask(String what, ACLMessage request) {
      return new AchieveREInitiator(this, request) {
        protected void handleInform(ACLMessage inform) {
          heard(what, inform.getContent());
        }
      };
    }

    protected void setup() {
      SequentialBehaviour steps = new SequentialBehaviour();
      steps.addSubBehaviour(ask("request", "tea", home, "CHEAP@HOME"));
      steps.addSubBehaviour(ask("latin", "cake", home, "zoé@home"));
      steps.addSubBehaviour(ask("cyrillic", inUtf8(opening(ACLMessage.REQUEST, "fipa-request", "jam", home, "мила@home"))));
      ACLMessage call = opening(ACLMessage.CFP, "fipa-contract-net", "tea", home, "Dear@home", "cheap@home", "nobody@home");
      steps.addSubBehaviour(new ContractNetInitiator(this, call) {
        @SuppressWarnings({"unchecked", "rawtypes"})
        protected void handleAllResponses(Vector responses, Vector acceptances) {
          int lowest = Integer.MAX_VALUE;
          Vector<ACLMessage> bids = new Vector<>(responses);
          bids.removeIf(response -> response.getPerformative() != ACLMessage.PROPOSE);
          for (ACLMessage bid : bids) lowest = Math.min(lowest, Integer.parseInt(bid.getContent()));
          for (ACLMessage bid : bids) {
            boolean wins = Integer.parseInt(bid.getContent()) == lowest;
            acceptances.add(reply(bid, wins ? ACLMessage.ACCEPT_PROPOSAL : ACLMessage.REJECT_PROPOSAL, null));
          }
          heard("responses", bids.size() + " of " + responses.size());
        }

        protected void handleInform(ACLMessage inform) {
          heard("contract", inform.getContent());
        }
      });
      steps.addSubBehaviour(ask("solution", job, solver, "master@sac-ma"));
      addBehaviour(steps);
    }
  }

  /** Arguments: its own address, those of the platforms `home` and `sac-ma`, and a job for `master`. */
  public static void main(String[] args) throws Exception {
    Profile profile = Loopback.profile();
    profile.setParameter("platform-id", "Lab");
    profile.setParameter("mtps", "jade.mtp.http.MessageTransportProtocol(" + args[0] + ")");
    AgentContainer container = jade.core.Runtime.instance().createMainContainer(profile);
    container.acceptNewAgent("cheap", new Worker(3)).start();
    container.acceptNewAgent("Désirée", new Worker(8)).start();
    container.acceptNewAgent("boss", new Boss(args[1], args[2], args[3])).start();
    System.in.read();
    Runtime.getRuntime().halt(0);
  }
}
